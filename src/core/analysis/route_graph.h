// Lists the arcs on all the shortest routes from one source, for counting them.
#pragma once

#include "core/base/ties.h"
#include "core/graph/graph.h"
#include "core/search/cost_search.h"

namespace apsp2 {

// A source's shortest routes. Each vertex comes after all that lead to it.
struct RouteGraph {
  RouteGraph(Vertex size, uint64_t arcs) : order(size + 1), ends(size), heads(arcs + 1) {}

  std::span<const Vertex> heads_at(size_t index) const {
    return {heads.data() + (index == 0 ? 0 : ends[index - 1]), heads.data() + ends[index]};
  }

  Array<Vertex> order;
  Array<uint64_t> ends;
  Array<Vertex> heads;
  size_t size = 0;
};

class HopTracer {
 public:
  HopTracer(const Graph& graph, const Workers& workers)
      : graph_(graph), workers_(workers), levels_(graph.size(), kUnreachable) {}

  // Writing before testing spares branches that cannot be predicted.
  void trace(Vertex source, RouteGraph& routes) {
    Distance* levels = levels_.data();
    Vertex* order = routes.order.data();
    Vertex* heads = routes.heads.data();
    size_t size = 1;
    uint64_t count = 0;
    order[0] = source;
    levels[source] = 0;
    for (size_t at = 0; at < size; ++at) {
      workers_.poll_at(at + 1);
      const Distance next = levels[order[at]] + 1;
      const uint64_t first = count;
      for (const Vertex u : graph_.neighbors(order[at])) {
        heads[count] = u;
        count += levels[u] >= next ? 1 : 0;
      }
      for (const Vertex u : std::span(heads + first, heads + count)) {
        order[size] = u;
        size += std::exchange(levels[u], next) == kUnreachable ? 1 : 0;
      }
      routes.ends[at] = count;
    }
    routes.size = size;
    for (const Vertex v : std::span(order, size)) levels[v] = kUnreachable;
  }

 private:
  const Graph& graph_;
  const Workers& workers_;
  Array<Distance> levels_;
};

// The vertices come by length. If there are free arcs, FreeRoutes must put them in order.
template <class L>
class CostTracer {
 public:
  CostTracer(const CostGraph<L>& graph, const Workers& workers, const Metric& metric)
      : graph_(graph),
        workers_(workers),
        search_(graph, workers),
        longest_(static_cast<L>(metric.longest())) {}

  void trace(Vertex source, RouteGraph& routes) {
    routes.size = 0;
    search_.visit_all({&source, 1}, kForward, longest_,
                      [&](Vertex v, L) { routes.order[routes.size++] = v; });
    uint64_t count = 0;
    for (size_t at = 0; at < routes.size; ++at) {
      workers_.poll_at(at + 1);
      const Vertex v = routes.order[at];
      for (const CostArc<L>& arc : graph_[v]) {
        routes.heads[count] = arc.head;
        count += is_tight(search_.length_to(v), arc.length[kForward], search_.length_to(arc.head));
      }
      routes.ends[at] = count;
    }
  }

 private:
  const CostGraph<L>& graph_;
  const Workers& workers_;
  CostSearch<L> search_;
  L longest_;
};

}  // namespace apsp2
