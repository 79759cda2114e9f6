#include "postgres/bridge/subtransaction.h"

namespace apsp2::pg {

std::optional<Error> attempt(const std::function<void()>& body) {
  MemoryContext memory = CurrentMemoryContext;
  ResourceOwner owner = CurrentResourceOwner;
  call(BeginInternalSubTransaction, nullptr);
  MemoryContextSwitchTo(memory);
  ErrorData* error = nullptr;
  try {
    body();
    call(ReleaseCurrentSubTransaction);
  } catch (...) {
    make_current_exception_pending();
    MemoryContextSwitchTo(memory);
    error = call(CopyErrorData);
    discard_pending_error();
    call(RollbackAndReleaseCurrentSubTransaction);
  }
  MemoryContextSwitchTo(memory);
  CurrentResourceOwner = owner;
  if (error == nullptr) return std::nullopt;
  if (error->sqlerrcode == ERRCODE_QUERY_CANCELED) call([&] { ReThrowError(error); });
  const auto text = [](const char* part) { return part == nullptr ? "" : part; };
  return Error{error->sqlerrcode, text(error->message), text(error->detail), text(error->hint)};
}

}  // namespace apsp2::pg
