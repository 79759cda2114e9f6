#include "support/background.h"

#include <future>

#include "support/database.h"

namespace apsp2::test {

struct Background::State {
  Connection& connection;
  std::string pid;
  std::future<std::string> sqlstate;

  bool ends_within(int milliseconds) const {
    return !sqlstate.valid() ||
           sqlstate.wait_for(std::chrono::milliseconds(milliseconds)) == std::future_status::ready;
  }
};

Background::Background(Connection& connection, const std::string& sql)
    : state_(new State{connection, std::to_string(connection.backend_pid()), {}}) {
  state_->sqlstate = std::async(std::launch::async, [&connection, sql]() -> std::string {
    try {
      connection.run(sql);
      return kSuccess;
    } catch (const SqlError& error) {
      return error.fields.sqlstate;
    }
  });
}

Background::~Background() {
  while (!state_->ends_within(50)) EXPECT_NO_THROW(state_->connection.cancel());
}

bool Background::blocks(Connection& observer) const {
  const auto is_blocked = [&] {
    return observer.value("SELECT pg_blocking_pids($1) <> '{}'", {state_->pid}) == "t";
  };
  return eventually([&] { return state_->ends_within(0) || is_blocked(); }) &&
         !state_->ends_within(0);
}

std::string Background::wait() {
  return eventually([&] { return state_->ends_within(10); }) ? state_->sqlstate.get()
                                                             : "still running";
}

}  // namespace apsp2::test
