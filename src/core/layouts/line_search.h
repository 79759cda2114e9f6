// Lines and tiles that come from a search of the stored graph, for exact layouts that store none.
#pragma once

#include "core/layouts/cursor.h"
#include "core/search/cost_walker.h"
#include "core/search/hop_walker.h"

namespace apsp2 {

class LineSearch {
 public:
  explicit LineSearch(StoredGraph& graph) : graph_(graph), hops_(graph), costs_(graph) {}

  // As those of Distances.
  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out);
  uint32_t lines_at_once() const { return graph_.metric().has_costs ? 1 : kBlock; }
  void expect(std::span<const Vertex> vertices) { hops_.expect(vertices); }

 private:
  StoredGraph& graph_;
  HopWalker hops_;
  CostWalker costs_;
  Array<Reached> reached_;
  std::vector<Costed> costed_;
};

// Makes each band by a lane search. Null if the graph has costs.
std::unique_ptr<Cursor> searching_cursor(StoredGraph& graph);

}  // namespace apsp2
