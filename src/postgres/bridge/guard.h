// The two crossings between PostgreSQL's longjmp errors and C++ exceptions.
//
// `call` leaves a PostgreSQL error on PostgreSQL's own error stack and throws a marker. C++ then
// unwinds, and `at_boundary` resumes the same error, so nothing of it is copied or lost.
#pragma once

#include <type_traits>

#include "postgres/bridge/pg.h"

namespace apsp2::pg {

struct Error {
  int sqlstate;
  std::string message;
  std::string detail{};
  std::string hint{};
};

// Stands for the error on top of PostgreSQL's error stack.
struct PendingError {};

// While this holds, destructors leave PostgreSQL's resources to the abort that will follow.
bool error_is_pending();
// Only for errors of code that holds no resource, or ahead of throwing another error.
void discard_pending_error();

// What outlives a query is not trusted after an error, which may have left it half changed.
inline uint64_t errors_raised = 0;

void run_guarded(void (*body)(void*), void* state);
void make_current_exception_pending() noexcept;
[[noreturn]] void resume_pending_error();

// Calls into PostgreSQL. No object with a destructor may live inside `function`.
template <class Function, class... Arguments>
auto call(Function function, Arguments... arguments) {
  using Value = decltype(function(arguments...));
  const auto run = []<class Body>(Body body) {
    run_guarded([](void* state) { (*static_cast<Body*>(state))(); }, &body);
  };
  if constexpr (std::is_void_v<Value>) {
    run([&] { function(arguments...); });
  } else {
    static_assert(std::is_trivially_destructible_v<Value>);
    Value value{};
    run([&] { value = function(arguments...); });
    return value;
  }
}

// Wraps all C++ that PostgreSQL calls.
template <class Body>
auto at_boundary(Body body) {
  try {
    return body();
  } catch (...) {
    make_current_exception_pending();
  }
  resume_pending_error();
}

inline void check_interrupts() {
  if (INTERRUPTS_PENDING_CONDITION()) call(ProcessInterrupts);
}

void notice(const std::string& message, const std::string& detail = "",
            const std::string& hint = "");
void warning(const std::string& message, const std::string& detail, const std::string& hint);

}  // namespace apsp2::pg

// Defines an SQL-callable function whose body may throw.
#define APSP2_FUNCTION(name)                                              \
  static Datum name##_body(FunctionCallInfo fcinfo);                      \
  extern "C" {                                                            \
  PG_FUNCTION_INFO_V1(name);                                              \
  PGDLLEXPORT Datum name(PG_FUNCTION_ARGS) {                              \
    return ::apsp2::pg::at_boundary([=] { return name##_body(fcinfo); }); \
  }                                                                       \
  }                                                                       \
  static Datum name##_body([[maybe_unused]] FunctionCallInfo fcinfo)
