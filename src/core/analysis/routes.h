#pragma once

#include <functional>

#include "core/layouts/table/table.h"
#include "core/search/cost_walker.h"
#include "core/search/graph_search.h"

namespace apsp2 {

// `edge` and `cost` lead on from the vertex, so the last step has neither.
struct RouteStep {
  Vertex vertex;
  std::optional<int64_t> edge;
  std::optional<Cost> cost;
  Cost total;  // From the start to the vertex.
};

// Exact answers from the stored graph of any result, whichever of its pairs that has rows for.
// Takes and gives positions.
class Router {
 public:
  using RouteVisitor = std::function<void(std::span<const RouteStep>)>;

  explicit Router(StoredResult& result);

  // Up to `most` of the shortest routes that pass no vertex twice, always in the same order. Those
  // that only tie with the shortest come last.
  void for_each_route(Vertex from, Vertex to, uint64_t most, const RouteVisitor& visit);
  // One of them, or nothing.
  std::vector<Vertex> path(Vertex from, Vertex to);
  // Nearest first.
  std::vector<Costed> reach(Vertex from, Cost max_cost);

 private:
  // The length from a vertex of the part to the target. It must be exact on the shortest routes,
  // and not too short elsewhere.
  using Guide = std::function<Length(Vertex)>;

  Length search_both_ends(const StoredPart& part, Vertex from, Vertex to);
  void extend_to_start(Length shortest);
  void list_near_ties(const StoredPart& part, Vertex from, Vertex to, Length shortest,
                      uint64_t most, const RouteVisitor& visit);

  StoredResult& result_;
  GraphSearch hops_;
  CostWalker walker_;
  StoredSearch sides_[2];
};

}  // namespace apsp2
