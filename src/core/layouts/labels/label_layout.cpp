// Labels, for costs and for hops. label.h says what a part's labels may be.
#include "core/layouts/labels/label.h"
#include "core/layouts/line_search.h"

namespace apsp2 {
namespace {

constexpr StreamSpec kLabelStreams[] = {{Stream::kDirectory, true, sizeof(DirectoryEntry)},
                                        {Stream::kDistances, true}};

// Hops and shared labels have tags of their own, by which release 1.1.0 knows that it cannot read
// them.
template <uint32_t kTag, GraphKinds kTakes>
struct LabelLayout final : Layout {
  uint32_t tag() const override { return kTag; }
  std::span<const StreamSpec> streams() const override { return kLabelStreams; }
  LayoutTraits traits() const override {
    return {.takes = kTakes, .reading = Reading::kLongRows, .is_exact = true};
  }
  uint64_t extent(const StoredPart& part) const override {
    if (label_form(part) == kWholeRows) return part.sources;
    return label_entry(part, part.size, kForward) - part.start;
  }
  bool accepts(const StoredPart& part) const override { return label_form(part) <= kTwoLabelsEach; }
  std::unique_ptr<Distances> open_distances(StoredGraph& graph) const override {
    return label_distances(graph);
  }
  std::unique_ptr<Cursor> open_cursor(StoredGraph& graph) const override {
    return searching_cursor(graph);
  }
};

constexpr LabelLayout<4, kCosts> kLabelLayoutInstance;
constexpr LabelLayout<6, kAllHops> kHopLabelLayoutInstance;
constexpr LabelLayout<9, kCosts> kSharedLabelLayoutInstance;

}  // namespace

extern const Layout* const kLabelLayout = &kLabelLayoutInstance;
extern const Layout* const kHopLabelLayout = &kHopLabelLayoutInstance;
extern const Layout* const kSharedLabelLayout = &kSharedLabelLayoutInstance;

}  // namespace apsp2
