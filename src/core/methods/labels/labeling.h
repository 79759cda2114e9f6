#pragma once

#include "core/methods/labels/hierarchy.h"
#include "core/methods/labels/label_store.h"

namespace apsp2 {

// Hears what share of the step has just been done.
using Advance = std::function<void(double share)>;

// Both leave out the entries that are longer than `limit`. The core must come first. Its progress
// goes by the ranks of the hubs in some labels, which are in order.
template <class L>
void label_core(const HubRanking<L>& hierarchy, L limit, std::span<const Vertex> sampled_hubs,
                LabelStore<L>& labels, const Advance& advance, Workers& workers);
template <class L>
void label_contracted(const HubRanking<L>& hierarchy, L limit, LabelStore<L>& labels,
                      const Advance& advance, Workers& workers);

}  // namespace apsp2
