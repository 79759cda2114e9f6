// Computing a result again, with the arguments that it has.
#pragma once

#include "postgres/follow/following.h"

namespace apsp2::pg {

// `follows` is what the result is to do afterwards, if that is to change.
Oid refresh(Oid result, std::optional<bool> follows = std::nullopt);

// The refresh of a following result that waits for no reader and stops no writer. Does nothing
// unless so many rows are pending, or the seal is broken. The result must be locked by a
// Destination. Tells whether it did anything.
bool fold(const Following& following, int64 least_pending, const std::function<void()>& meanwhile);

}  // namespace apsp2::pg
