// What a read of a following result sees. It is one of three things:
// - the stored result, if no change is pending;
// - that result with the pending changes laid over it;
// - the edges, read again, if the changes are too many or cannot be trusted.
#pragma once

#include "postgres/follow/horizon.h"
#include "postgres/store/kept_result.h"

namespace apsp2::pg {

enum class Need : uint8_t {
  // Components, the list of vertices, or parallel edges. Changes that are laid over give none.
  kWholeGraph,
  kPairs
};

void watch_followers();

// Of any result, by the active snapshot. That of a following one holds while the SnapshotMark stays
// the same.
std::shared_ptr<PackedResult> open_present(KeptResult& stored, Need need);

// Whether nothing is pending. It runs none of the owner's code on any row.
bool is_stored_present(const KeptResult& stored);

}  // namespace apsp2::pg
