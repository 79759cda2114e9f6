// Any role may lower a setting for itself. Only an administrator may raise one.
//
// Each value carries its ceiling, the last value that an administrator gave, as its "extra", so
// that PostgreSQL saves and restores the two together. A check hook is not told who SET a value
// before the library loaded, so that one fact is read from the placeholder's record.
#include "postgres/settings/settings.h"

#include "postgres/bridge/scopes.h"
#include "postgres/bridge/statements.h"
#include "postgres/settings/configured_value.h"
#include "postgres/settings/machine.h"

namespace apsp2::pg {
namespace {

struct Setting {
  const char* name;
  const char* description;
  int unit;
  int least;
  int most;
  int by_default = 0;
  int value = 0;
  int ceiling = 0;
};

Setting threads{"apsp2.threads", "Threads that one computation uses.", 0, 1, 1024};
Setting max_memory{"apsp2.max_memory", "Most memory that one computation may take.", GUC_UNIT_KB, 1,
                   INT_MAX};
Setting max_result_size{"apsp2.max_result_size", "Most disk space that one result may take.",
                        GUC_UNIT_KB, 1, INT_MAX};

// A value that was SET before the library loaded is checked on loading, perhaps under another role.
std::optional<bool> early_value_is_superusers;

object_access_hook_type next_access_hook = nullptr;

bool comes_from_administrator(const Setting& setting, GucSource source) {
  if (source < PGC_S_CLIENT || source == PGC_S_OVERRIDE || IsParallelWorker()) return true;
  if (!IsTransactionState()) return false;
  if (source == PGC_S_SESSION && early_value_is_superusers.value_or(false)) return true;
  const Oid role = source == PGC_S_CLIENT      ? GetSessionUserId()
                   : early_value_is_superusers ? GetOuterUserId()
                                               : GetUserId();
  return call(pg_parameter_aclcheck, setting.name, role, ACL_SET) == ACLCHECK_OK;
}

// A value given on connecting hides the administrator's from PostgreSQL's own records.
int configured_ceiling(const Setting& setting, Oid role) {
  int value = 0;
  const OptionalText text = configured_value(setting.name, role);
  const bool is_valid = text && parse_int(text->c_str(), &value, setting.unit, nullptr);
  return is_valid ? std::clamp(value, setting.least, setting.most) : setting.by_default;
}

bool check(const Setting& setting, int& value, void*& extra, GucSource source) {
  int ceiling = setting.ceiling;
  if (comes_from_administrator(setting, source)) {
    ceiling = value;
  } else if (source == PGC_S_CLIENT) {
    ceiling =
        IsTransactionState() ? configured_ceiling(setting, GetSessionUserId()) : setting.by_default;
    value = std::min(value, ceiling);
  } else if (value > ceiling) {
    call([&] {
      GUC_check_errcode(ERRCODE_INSUFFICIENT_PRIVILEGE);
      GUC_check_errmsg("permission denied to raise %s", setting.name);
      GUC_check_errdetail("The administrator allows at most %d%s.", ceiling,
                          setting.unit == 0 ? "" : " kB");
      GUC_check_errhint("A superuser can raise it, or GRANT SET ON PARAMETER %s.", setting.name);
    });
    return false;
  }
#if PG_VERSION_NUM >= 160000
  extra = guc_malloc(LOG, sizeof(ceiling));
#else
  extra = malloc(sizeof(ceiling));
#endif
  if (extra != nullptr) *static_cast<int*>(extra) = ceiling;
  return extra != nullptr;
}

template <Setting& setting>
void define(uint64_t by_default) {
  setting.by_default =
      static_cast<int>(std::clamp<uint64_t>(by_default, setting.least, setting.most));
  setting.value = setting.by_default;
  const config_generic* placeholder = call(find_setting, setting.name);
  const Override<std::optional<bool>> loading(
      early_value_is_superusers, placeholder != nullptr && placeholder->scontext == PGC_SUSET);
  const GucIntCheckHook on_check = [](int* value, void** extra, GucSource source) {
    return at_boundary([&] { return check(setting, *value, *extra, source); });
  };
  const GucIntAssignHook on_assign = [](int, void* extra) {
    setting.ceiling = *static_cast<int*>(extra);
  };
  call(DefineCustomIntVariable, setting.name, setting.description, nullptr, &setting.value,
       setting.by_default, setting.least, setting.most, PGC_USERSET, setting.unit, on_check,
       on_assign, nullptr);
}

// Stored values count as the administrator's, so a role must not write or reset its own.
void protect_stored_values(Oid database, Oid role) {
  for (const Setting* setting : {&threads, &max_memory, &max_result_size}) {
    const char* name = setting->name;
    if (stored_value(name, database, role) == stored_value(name, database, role, SnapshotSelf) ||
        call(pg_parameter_aclcheck, name, GetUserId(), ACL_SET) == ACLCHECK_OK) {
      continue;
    }
    throw Error{ERRCODE_INSUFFICIENT_PRIVILEGE,
                sentence("permission denied to store or reset ", name),
                "The value for a role or a database is the administrator's limit.",
                "Lower it with SET, and reset other settings by name."};
  }
}

void on_object_access(ObjectAccessType access, Oid catalog, Oid object, int part, void* facts) {
  if (next_access_hook != nullptr) next_access_hook(access, catalog, object, part, facts);
  if (access != OAT_POST_ALTER || catalog != DbRoleSettingRelationId) return;
  const Oid role = static_cast<const ObjectAccessPostAlter*>(facts)->auxiliary_id;
  at_boundary([&] { protect_stored_values(object, role); });
}

}  // namespace

void define_settings() {
  constexpr uint64_t kDefaultResultKilobytes = uint64_t{16} << 20;
  define<threads>(usable_cores());
  define<max_memory>(usable_memory() / 2 / 1024);
  define<max_result_size>(kDefaultResultKilobytes);
  constexpr int kDefaultPendingRows = 10'000;
  refresh_after = kDefaultPendingRows;
  call(DefineCustomIntVariable, "apsp2.refresh_after",
       "Pending rows at which a following result is refreshed in the background.", "-1 is never.",
       &refresh_after, kDefaultPendingRows, kNeverRefresh, INT_MAX, PGC_USERSET, 0, nullptr,
       nullptr, nullptr);
  define_unwatched_setting();
  call(MarkGUCPrefixReserved, "apsp2");
  next_access_hook = std::exchange(object_access_hook, on_object_access);
}

void take_limits_of(Oid role) {
  for (const Setting* setting : {&threads, &max_memory, &max_result_size}) {
    const std::string value = std::to_string(configured_ceiling(*setting, role));
    call(SetConfigOption, setting->name, value.c_str(), PGC_SUSET, PGC_S_OVERRIDE);
  }
}

Limits current_limits() {
  return {static_cast<unsigned>(threads.value), max_memory.value * uint64_t{1024},
          max_result_size.value * uint64_t{1024}};
}

}  // namespace apsp2::pg
