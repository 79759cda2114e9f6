#pragma once

#include "postgres/bridge/guard.h"

namespace apsp2::pg {

// Runs `body` in a subtransaction, and gives the error that rolled it back. A cancel is passed on.
std::optional<Error> attempt(const std::function<void()>& body);

}  // namespace apsp2::pg
