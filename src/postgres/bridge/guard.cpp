#include "postgres/bridge/guard.h"

#include <system_error>

#include "core/base/errors.h"
#include "postgres/bridge/text.h"

namespace apsp2::pg {
namespace {

bool pending = false;

// PG_TRY would not restore these if the body threw an exception.
struct Handlers {
  sigjmp_buf* jump = PG_exception_stack;
  ErrorContextCallback* context = error_context_stack;
  MemoryContext memory = CurrentMemoryContext;

  ~Handlers() { PG_exception_stack = jump; }
};

void report(int level, int sqlstate, const char* message, const char* detail, const char* hint) {
  call([&] {
    ereport(level, errcode(sqlstate), errmsg_internal("%s", message),
            *detail != 0 ? errdetail_internal("%s", detail) : 0,
            *hint != 0 ? errhint("%s", hint) : 0);
  });
}

void report_current_exception() {
  const char* const use_less =
      "Lower apsp2.max_memory to what the server can spare, and leave method out.";
  try {
    throw;
  } catch (const Error& error) {
    report(ERROR, error.sqlstate, error.message.c_str(), error.detail.c_str(), error.hint.c_str());
  } catch (const DamagedResult& error) {
    report(ERROR, ERRCODE_DATA_CORRUPTED, "the apsp2 result is damaged",
           as_sentence(error.what()).c_str(),
           "Call apsp2_refresh on it, compute it again with apsp2_compute(..., result => 'its "
           "name'), or restore it from a backup.");
  } catch (const UnknownFeature& error) {
    report(ERROR, ERRCODE_FEATURE_NOT_SUPPORTED,
           sentence("the apsp2 result has the unknown ", error.what()).c_str(),
           "This release cannot read it.",
           "Install the release of apsp2 that made it, or compute it again.");
  } catch (const OverMemoryLimit& error) {
    report(ERROR, ERRCODE_CONFIGURATION_LIMIT_EXCEEDED, "the work would pass apsp2.max_memory",
           ("It needs at least " + pretty_size(error.needed_bytes) + ".").c_str(),
           "Raise apsp2.max_memory, or ask for less with another method, sources or a limit.");
  } catch (const std::bad_alloc&) {
    report(ERROR, ERRCODE_OUT_OF_MEMORY, "out of memory", "The system refused apsp2 an allocation.",
           use_less);
  } catch (const std::system_error& error) {
    report(ERROR, ERRCODE_INSUFFICIENT_RESOURCES, "could not start a thread",
           as_sentence(error.what()).c_str(), "Lower apsp2.threads.");
  } catch (const std::exception& error) {
    report(ERROR, ERRCODE_INTERNAL_ERROR, error.what(), "", "");
  }
}

}  // namespace

bool error_is_pending() {
  return pending;
}

void discard_pending_error() {
  FlushErrorState();
  pending = false;
}

void run_guarded(void (*body)(void*), void* state) {
  const Handlers outer;
  sigjmp_buf here;
  if (sigsetjmp(here, 0) == 0) {
    PG_exception_stack = &here;
    body(state);
    return;
  }
  error_context_stack = outer.context;
  MemoryContextSwitchTo(outer.memory);
  pending = true;
  throw PendingError();
}

void make_current_exception_pending() noexcept {
  ++errors_raised;
  try {
    try {
      if (!pending) report_current_exception();
    } catch (const std::bad_alloc&) {
      report(ERROR, ERRCODE_OUT_OF_MEMORY, "out of memory", "", "");
    }
  } catch (const PendingError&) {
    // Reporting ends this way.
  }
}

void resume_pending_error() {
  pending = false;
  PG_RE_THROW();
}

void notice(const std::string& message, const std::string& detail, const std::string& hint) {
  report(NOTICE, ERRCODE_SUCCESSFUL_COMPLETION, message.c_str(), detail.c_str(), hint.c_str());
}

void warning(const std::string& message, const std::string& detail, const std::string& hint) {
  report(WARNING, ERRCODE_WARNING, message.c_str(), detail.c_str(), hint.c_str());
}

}  // namespace apsp2::pg
