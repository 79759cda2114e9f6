// A value that a client gives on connecting replaces the administrator's before this library loads,
// and PostgreSQL keeps no copy. So the ceiling is looked up again where it came from. For the
// server's command line, as containers use it, postmaster.opts is the only record that a backend
// has; without it, any role could pass such a limit with PGOPTIONS.
#include "postgres/settings/configured_value.h"

#include <fstream>

#include "postgres/bridge/catalog.h"
#include "postgres/bridge/scopes.h"

namespace apsp2::pg {
namespace {

// The value, if `assignment` is name=value. On a command line a dash may stand for an underscore.
OptionalText assigned_value(const std::string& assignment, const std::string& name) {
  std::string start = lowercase(assignment.substr(0, name.size() + 1));
  std::ranges::replace(start, '-', '_');
  return start == name + '=' ? OptionalText(assignment.substr(start.size())) : std::nullopt;
}

OptionalText command_line_value(const std::string& name) {
  OptionalText found;
  std::ifstream options("postmaster.opts");
  for (std::string word; std::getline(options, word, '"');) {
    if (word.starts_with("--") || word.starts_with("-c")) word.erase(0, 2);
    if (auto value = assigned_value(word, name)) found = value;
  }
  return found;
}

OptionalText file_value(const std::string& name) {
  ConfigVariable* first = nullptr;
  ConfigVariable* last = nullptr;
  call([&] {
    ParseConfigFile(ConfigFileName, false, nullptr, 0, 0, DEBUG3, &first, &last);
    ParseConfigFile(PG_AUTOCONF_FILENAME, false, nullptr, 0, 0, DEBUG3, &first, &last);
  });
  OptionalText found;
  for (const ConfigVariable* entry = first; entry != nullptr; entry = entry->next) {
    if (entry->name != nullptr && lowercase(entry->name) == name) found = entry->value;
  }
  return found;
}

}  // namespace

OptionalText stored_value(const std::string& name, Oid database, Oid role, Snapshot snapshot) {
  OptionalText found;
  Relation table = call(table_open, DbRoleSettingRelationId, AccessShareLock);
  const Finally close([&] { table_close(table, AccessShareLock); });
  const auto visit = [&](HeapTuple row) {
    bool is_null = false;
    const Datum entries = call([&] {
      return heap_getattr(row, Anum_pg_db_role_setting_setconfig, table->rd_att, &is_null);
    });
    if (is_null) return;
    for (const Datum entry : array_items(entries, TEXTOID)) {
      if (auto value = assigned_value(from_text(entry), name)) found = value;
    }
  };
  scan_catalog(
      DbRoleSettingRelationId, DbRoleSettingDatidRolidIndexId,
      {{Anum_pg_db_role_setting_setdatabase, database}, {Anum_pg_db_role_setting_setrole, role}},
      visit, snapshot);
  return found;
}

OptionalText configured_value(const std::string& name, Oid user) {
  for (const Oid role : {user, InvalidOid}) {
    for (const Oid database : {MyDatabaseId, InvalidOid}) {
      if (auto value = stored_value(name, database, role)) return value;
    }
  }
  if (auto value = command_line_value(name)) return value;
  return file_value(name);
}

}  // namespace apsp2::pg
