#pragma once

#include "core/kernels/min_plus.h"
#include "core/store/distances.h"
#include "core/store/graph_search.h"

namespace apsp2 {

// Answers from two rows of landmark distances, and from a short search where those do not prove
// that the answer is within 2d.
class OracleDistances final : public PairwiseDistances<OracleDistances> {
 public:
  explicit OracleDistances(StoredGraph& graph);

  Distance in_part(const StoredPart& part, Vertex source, Vertex target);

 private:
  struct Row {
    Vertex position = kNoVertex;
    Array<uint8_t> cells;
  };

  void read_row(const StoredPart& part, Vertex v, Row& row);
  Bounds bounds(const StoredPart& part, Vertex source, Vertex target);

  StreamReader rows_;
  GraphSearch search_;
  Row source_;
  Row target_;
};

}  // namespace apsp2
