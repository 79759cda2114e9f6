#include "postgres/bridge/statements.h"

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {
namespace {

bool unwatched = false;

void run_connected(const std::string& sql) {
  // Index builds and ANALYZE would clear the progress that the computation shows.
  const Override untracked(pgstat_track_activities, false);
  const int status = call(SPI_execute, sql.c_str(), false, 0);
  if (status < 0) throw std::runtime_error(SPI_result_code_string(status));
}

}  // namespace

void execute(const std::string& statement) {
  const SpiConnection spi;
  run_connected(statement);
}

void execute_unwatched(const std::string& statement) {
  const Override marked(unwatched, true);
  execute(statement);
}

bool is_unwatched() {
  return unwatched;
}

// The triggers know by GUC_NO_RESET_ALL that the value is ours, and not that of a placeholder.
void define_unwatched_setting() {
  call(DefineCustomBoolVariable, "apsp2.is_unwatched", "Whether apsp2 is running its own command.",
       nullptr, &unwatched, false, PGC_INTERNAL,
       GUC_NO_SHOW_ALL | GUC_DISALLOW_IN_FILE | GUC_NO_RESET_ALL, nullptr, nullptr, nullptr);
}

TextRows query(const std::string& select) {
  const LocalSettings settings;
  settings.set("search_path", "pg_catalog, pg_temp");
  const SpiConnection spi;
  run_connected(select);
  TextRows rows(SPI_tuptable->numvals);
  for (size_t row = 0; row < rows.size(); ++row) {
    for (int column = 1; column <= SPI_tuptable->tupdesc->natts; ++column) {
      const char* text = call(SPI_getvalue, SPI_tuptable->vals[row], SPI_tuptable->tupdesc, column);
      rows[row].emplace_back(text == nullptr ? "" : text);
    }
  }
  return rows;
}

}  // namespace apsp2::pg
