// The reference for every test. It shares no code with the engine.
#pragma once

#include "support/families.h"

namespace apsp2::test {

using Row = std::vector<Distance>;
using Matrix = std::vector<Row>;

class PlainSearch {
 public:
  explicit PlainSearch(const EdgeList& graph);

  // Sorted, without loops and repeats.
  const std::vector<Vertex>& neighbors(Vertex v) const { return neighbors_[v]; }
  // kUnreachable where there is no path.
  Row from(Vertex source) const;
  Matrix all_pairs() const;

 private:
  std::vector<std::vector<Vertex>> neighbors_;
};

}  // namespace apsp2::test
