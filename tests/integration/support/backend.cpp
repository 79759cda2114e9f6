#include "support/backend.h"

#include <ctime>

#include "support/scratch.h"

namespace apsp2::test {

std::int64_t process_status(const Connection& connection, const std::string& field) {
  const std::string status =
      read_file("/proc/" + std::to_string(connection.backend_pid()) + "/status");
  const size_t at = status.find('\n' + field + ':');
  if (at == std::string::npos) throw std::runtime_error("a process has no status " + field);
  return std::stoll(status.substr(at + field.size() + 2));
}

std::int64_t processor_milliseconds(const Connection& connection) {
  clockid_t clock = 0;
  timespec used{};
  if (clock_getcpuclockid(connection.backend_pid(), &clock) != 0 ||
      clock_gettime(clock, &used) != 0)
    throw std::runtime_error("a process has no clock");
  return used.tv_sec * 1000 + used.tv_nsec / 1000000;
}

// The server runs the command, since the tests may run as another user than it does.
void limit_backend(Connection& superuser, const Connection& limited, const std::string& resource,
                   const std::string& value) {
  superuser.run("COPY (SELECT WHERE false) TO PROGRAM 'prlimit --pid " +
                std::to_string(limited.backend_pid()) + " --" + resource + '=' + value + ":'");
}

Strings stray_files(Connection& superuser) {
  return superuser.column(R"(
      SELECT file FROM pg_database d, concat('base/', d.oid) folder, pg_ls_dir(folder) file
      WHERE datname = current_database() AND file ~ '^\d'
        AND pg_filenode_relation(0, substring(file FROM '^\d+')::oid) IS NULL
        AND (pg_stat_file(folder || '/' || file, true)).size > 0)");
}

}  // namespace apsp2::test
