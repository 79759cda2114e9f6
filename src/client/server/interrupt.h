#pragma once

#include <csignal>
#include <thread>

#include "client/server/database.h"

namespace apsp2::client {

// While this lives, Ctrl-C cancels the statement on the server, and the database throws Cancelled.
// A second Ctrl-C ends the program at once. Make it before any other thread.
class CancelOnInterrupt {
 public:
  explicit CancelOnInterrupt(Database& database);
  ~CancelOnInterrupt();

 private:
  sigset_t previous_mask_{};
  std::jthread watcher_;
};

}  // namespace apsp2::client
