#pragma once

#include <memory>
#include <string>

#include "support/connection.h"

namespace apsp2::test {

// A statement that runs while the test goes on. It is cancelled if the test ends first.
class Background {
 public:
  Background(Connection& connection, const std::string& sql);
  ~Background();

  // Polls through `observer` until the statement waits for a lock. False if it ends instead.
  [[nodiscard]] bool blocks(Connection& observer) const;
  // Gives the SQLSTATE, which is kSuccess if there was no error.
  std::string wait();

  static constexpr const char* kSuccess = "00000";

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace apsp2::test
