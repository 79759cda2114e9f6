// Labels: the only layout for costs. label.h says what a part's labels may be.
#include "core/layouts/labels/label.h"

namespace apsp2 {
namespace {

constexpr StreamSpec kStreams[] = {{Stream::kDirectory, true, sizeof(DirectoryEntry)},
                                   {Stream::kDistances, true}};

struct LabelLayout final : Layout {
  uint32_t tag() const override { return 4; }
  std::span<const StreamSpec> streams() const override { return kStreams; }
  LayoutTraits traits() const override {
    return {.takes = kCosts, .reading = Reading::kLongRows, .is_exact = true};
  }
  uint64_t extent(const StoredPart& part) const override {
    if (label_form(part) == kWholeRows) return part.sources;
    return label_entry(part, part.size, kForward) - part.start;
  }
  bool accepts(const StoredPart& part) const override { return label_form(part) <= kTwoLabelsEach; }
  std::unique_ptr<Distances> open_distances(StoredGraph& graph) const override {
    return label_distances(graph);
  }
};

constexpr LabelLayout kLabelLayoutInstance;

}  // namespace

extern const Layout* const kLabelLayout = &kLabelLayoutInstance;

}  // namespace apsp2
