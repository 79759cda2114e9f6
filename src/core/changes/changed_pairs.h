#pragma once

#include "core/changes/change_set.h"

namespace apsp2 {

// The rows of `changed`, which is the stored graph with these changes.
std::unique_ptr<Distances> changed_distances(StoredGraph& changed, const ChangeSet& changes);

}  // namespace apsp2
