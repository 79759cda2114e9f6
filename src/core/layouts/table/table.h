// The table of layouts. A layout is declared only here, so none can be written but not read.
#pragma once

#include "core/layouts/layout.h"

namespace apsp2 {

extern const Layout *const kTileLayout, *const kListLayout, *const kLandmarkLayout;
extern const Layout *const kGateLayout, *const kDirectedGateLayout;
extern const Layout *const kLabelLayout, *const kHopLabelLayout, *const kSharedLabelLayout;
extern const Layout *const kHopSearchLayout, *const kCostSearchLayout;
inline const Layout* const kLayouts[] = {
    kTileLayout,         kListLayout,     kLandmarkLayout,  kGateLayout,       kLabelLayout,
    kDirectedGateLayout, kHopLabelLayout, kHopSearchLayout, kCostSearchLayout, kSharedLabelLayout};

inline bool has_gates(const Layout* layout) {
  return layout == kGateLayout || layout == kDirectedGateLayout;
}

inline bool has_labels_of_costs(const Layout* layout) {
  return layout == kLabelLayout || layout == kSharedLabelLayout;
}

// A stored graph with its distances. Throws UnknownFeature if it needs what this release lacks.
class StoredResult : public StoredGraph {
 public:
  StoredResult(ChunkSource& source, int32_t format_version)
      : StoredResult(source, read_manifest(source, format_version), format_version) {}

  const Layout& layout() const { return layout_; }
  Reading reading() const { return layout_.traits().reading; }
  bool samples_summaries() const {
    return layout_.traits().samples_summaries || manifest().bytes_of(Stream::kSampledSummaries) > 0;
  }
  Distances& distances() {
    if (!distances_) distances_ = layout_.open_distances(*this);
    return *distances_;
  }
  std::unique_ptr<Cursor> open_cursor() { return layout_.open_cursor(*this); }

 protected:
  StoredResult(ChunkSource& source, Vertex vertex_count, const Metric& metric, const Layout& layout)
      : StoredGraph(source, vertex_count, metric), layout_(layout) {}

 private:
  // An unknown feature may change what is consistent, so it is looked for first.
  StoredResult(ChunkSource& source, const Manifest& manifest, int32_t version)
      : StoredResult(source, manifest, version, layout_of(manifest)) {}
  StoredResult(ChunkSource& source, const Manifest& manifest, int32_t version, const Layout& layout)
      : StoredGraph(source, manifest, version), layout_(layout) {
    require_intact(metric().is_one_of(layout.traits().takes), "the layout does not suit the graph");
  }

  static const Layout& layout_of(const Manifest& manifest);
  bool suits_layout(const StoredPart& part) const override { return layout_.accepts(part); }

  const Layout& layout_;
  std::unique_ptr<Distances> distances_;
};

}  // namespace apsp2
