#pragma once

#include "core/store/distances.h"

namespace apsp2 {

class ListDistances final : public PairwiseDistances<ListDistances> {
 public:
  explicit ListDistances(StoredGraph& graph);

  Distance in_part(const StoredPart& part, Vertex source, Vertex target);
  void row(Vertex source, std::vector<Reached>& out) override;

 private:
  DirectoryEntry list_of(const StoredPart& part, Vertex source);
  Reached entry(const StoredPart& part, const DirectoryEntry& list, uint64_t index);

  StreamReader directory_;
  StreamReader lists_;
};

}  // namespace apsp2
