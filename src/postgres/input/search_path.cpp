#include "postgres/input/search_path.h"

namespace apsp2::pg {
namespace {

constexpr const char* kTemporarySchema = "pg_temp";

// One that is not valid has none.
std::vector<std::string> schemas_in(std::string path) {
  List* names = NIL;
  std::vector<std::string> schemas;
  if (!call(SplitIdentifierString, path.data(), ',', &names)) return schemas;
  for (int i = 0; i < list_length(names); ++i) {
    schemas.emplace_back(static_cast<const char*>(list_nth(names, i)));
  }
  return schemas;
}

std::string path_of(const std::vector<std::string>& schemas) {
  std::string path;
  for (const std::string& schema : schemas) {
    path += (path.empty() ? "" : ", ") + sql_identifier(schema);
  }
  return path;
}

}  // namespace

std::string lasting_path(const std::string& path, Oid role, bool reads_temporary_table) {
  std::vector<std::string> schemas = schemas_in(path);
  const std::string user = call(GetUserNameFromId, role, false);
  std::ranges::replace(schemas, std::string("$user"), user);
  if (reads_temporary_table && std::ranges::count(schemas, kTemporarySchema) == 0) {
    schemas.emplace(schemas.begin(), kTemporarySchema);
  }
  return path_of(schemas);
}

std::string with_temporary_last(const std::string& path) {
  std::vector<std::string> schemas = schemas_in(path);
  schemas.emplace_back(kTemporarySchema);
  return path_of(schemas);
}

}  // namespace apsp2::pg
