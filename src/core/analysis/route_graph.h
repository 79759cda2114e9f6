// Lists the arcs on all the shortest routes from one source, for counting them.
#pragma once

#include <deque>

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

// Cycles of no cost would give endless routes, so only those with the fewest such arcs are listed.
template <class L>
class CostTracer {
 public:
  CostTracer(const CostGraph<L>& graph, const Workers& workers, const Metric& metric,
             bool has_free_arcs)
      : graph_(graph),
        workers_(workers),
        search_(graph, workers),
        longest_(static_cast<L>(metric.longest())),
        is_rounded_(metric.unit < 1),
        free_arcs_(has_free_arcs ? graph.size() : 0) {}

  void trace(Vertex source, RouteGraph& routes) {
    routes.size = 0;
    search_.visit_all({&source, 1}, kForward, longest_,
                      [&](Vertex v, L) { routes.order[routes.size++] = v; });
    if (!free_arcs_.empty()) order_by_free_arcs({routes.order.data(), routes.size});
    uint64_t count = 0;
    for (size_t at = 0; at < routes.size; ++at) {
      workers_.poll_at(at + 1);
      const Vertex v = routes.order[at];
      for (const CostArc<L>& arc : graph_[v]) {
        routes.heads[count] = arc.head;
        count +=
            is_tight(v, arc) && (free_arcs_.empty() || free_arcs_[arc.head] == free_after(v, arc));
      }
      routes.ends[at] = count;
    }
  }

 private:
  bool is_tight(Vertex v, const CostArc<L>& arc) const {
    // Costs such as a third come rounded, and their sums tie if they agree to this many bits.
    constexpr int kTiedBits = 40;
    const L here = search_.length_to(v);
    const L there = search_.length_to(arc.head);
    const L excess = here + arc.length[kForward] - there;
    return excess <= (is_rounded_ ? there >> kTiedBits : 0) && there != kFar<L> &&
           (here < there || arc.length[kForward] == 0);
  }

  uint32_t free_after(Vertex v, const CostArc<L>& arc) const {
    return free_arcs_[v] + (arc.length[kForward] == 0 ? 1 : 0);
  }

  // The vertices come by length, with the source first.
  void order_by_free_arcs(std::span<Vertex> order) {
    for (const Vertex v : order) free_arcs_[v] = UINT32_MAX;
    free_arcs_[order[0]] = 0;
    std::deque<Vertex> pending = {order[0]};
    for (size_t step = 1; !pending.empty(); ++step) {
      workers_.poll_at(step);
      const Vertex v = pending.front();
      pending.pop_front();
      for (const CostArc<L>& arc : graph_[v]) {
        if (!is_tight(v, arc) || free_after(v, arc) >= free_arcs_[arc.head]) continue;
        free_arcs_[arc.head] = free_after(v, arc);
        arc.length[kForward] == 0 ? pending.push_back(arc.head) : pending.push_front(arc.head);
      }
    }
    std::ranges::stable_sort(order, {}, [&](Vertex v) { return free_arcs_[v]; });
  }

  const CostGraph<L>& graph_;
  const Workers& workers_;
  CostSearch<L> search_;
  L longest_;
  bool is_rounded_;
  Array<uint32_t> free_arcs_;  // On the way to each vertex. Empty if the graph has none.
};

}  // namespace apsp2
