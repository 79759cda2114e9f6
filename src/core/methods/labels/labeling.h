#pragma once

#include "core/methods/labels/cells.h"
#include "core/methods/labels/label_store.h"
#include "core/methods/method.h"

namespace apsp2 {

// Hears what share of the step has just been done.
using Advance = std::function<void(double share)>;

// Both leave out the entries that are longer than the limit. The core must come first. Its progress
// goes by the ranks of the hubs in some labels, which are in order.
template <class L>
void label_core(const HubRanking<L>& hierarchy, std::span<const Vertex> sampled_hubs,
                LabelStore<L>& labels, const Advance& advance, Workers& workers);
template <class L>
void label_contracted(const HubRanking<L>& hierarchy, std::span<const uint8_t> is_skipped,
                      LabelStore<L>& labels, const Advance& advance, Workers& workers);

// Writes the part's labels in groups, and returns the count of their entries. The store must have
// all but those of the cells.
template <class L>
uint64_t write_shared_labels(const Job& job, const HubRanking<L>& hierarchy, const Cells& cells,
                             LabelStore<L>& labels, const Advance& advance);

// With direction, only a source needs its lengths to the hubs.
inline bool is_label_stored(const StoredPart& part, Vertex v, Direction direction) {
  return v < part.sources || direction == kBackward || label_form(part) == kOneLabelEach;
}

}  // namespace apsp2
