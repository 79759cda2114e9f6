#pragma once

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {

// Adds a line of context to the errors that PostgreSQL raises for the length of a block.
class ErrorContext : Pinned {
 public:
  explicit ErrorContext(std::string line)
      : line_(std::move(line)),
        frame_{error_context_stack, add_line, line_.data()},
        pushed_(error_context_stack, &frame_) {}

 private:
  static void add_line(void* line) { errcontext("%s", static_cast<const char*>(line)); }

  std::string line_;
  ErrorContextCallback frame_;
  Override<ErrorContextCallback*> pushed_;
};

}  // namespace apsp2::pg
