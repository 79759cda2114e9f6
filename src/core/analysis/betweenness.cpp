// Brandes's algorithm: a search from each source lists the arcs on its shortest routes, one pass
// along them counts the routes, and one pass back shares them out.
#include "core/analysis/betweenness.h"

#include <cmath>

#include "core/analysis/free_arcs.h"
#include "core/base/random.h"

namespace apsp2 {
namespace {

// One thread's totals. They are kept in fixed point, where sums do not depend on their order.
class Dependencies {
 public:
  static constexpr double kOne = 0x1p62;

  // `groups` is null if no arc is free.
  Dependencies(Vertex size, uint64_t arcs, const FreeGroups* groups, const Workers& workers)
      : traced(size, arcs),
        workers_(workers),
        counts_(groups != nullptr ? groups->node_count() : size, 0),
        shares_(counts_.size()),
        sums_(size, 0) {
    if (groups != nullptr) free_routes_.emplace(*groups, arcs, workers);
  }

  void add_routes() {
    const RouteGraph& routes = free_routes_ ? free_routes_->ordered(traced) : traced;
    if (count_routes(routes)) {
      share_out(routes);
    } else {
      share_out_by_logarithms(routes);
    }
    if (free_routes_) free_routes_->share_within_trees(counts_);
    for (size_t at = 0; at < routes.size; ++at) {
      workers_.poll_at(at + 1);
      const Vertex v = routes.order[at];
      const double dependency = std::exchange(counts_[v], 0);
      if (is_vertex(v) && v != traced.order[0]) add(v, dependency);
    }
  }
  __uint128_t sum(Vertex v) const { return sums_[v]; }

  RouteGraph traced;

 private:
  // No route ends at any other node.
  bool is_vertex(Vertex node) const { return node < sums_.size(); }

  void add(Vertex v, double dependency) {
    const auto whole = static_cast<int64_t>(dependency);
    const auto fraction = static_cast<int64_t>((dependency - static_cast<double>(whole)) * kOne);
    sums_[v] += (__uint128_t(whole) << 62) + fraction;
  }

  // Fails if there are too many for a double, as there are across a grid of 500 by 500.
  bool count_routes(const RouteGraph& routes) {
    counts_[routes.order[0]] = 1;
    for (size_t at = 0; at < routes.size; ++at) {
      workers_.poll_at(at + 1);
      const double count = counts_[routes.order[at]];
      if (count > 1e280) return false;
      for (const Vertex u : routes.heads_at(at)) counts_[u] += count;
    }
    return true;
  }

  // This and the next leave each dependency in place of the count.
  void share_out(const RouteGraph& routes) {
    for (size_t at = routes.size; at-- > 0;) {
      workers_.poll_at(at + 1);
      const Vertex v = routes.order[at];
      double onward = 0;
      for (const Vertex u : routes.heads_at(at)) onward += shares_[u];
      shares_[v] = (is_vertex(v) ? 1 / counts_[v] : 0) + onward;
      counts_[v] *= onward;
    }
  }

  void share_out_by_logarithms(const RouteGraph& routes) {
    for (size_t at = 0; at < routes.size; ++at) counts_[routes.order[at]] = at == 0 ? 0 : -kNoCost;
    for (size_t at = 0; at < routes.size; ++at) {
      workers_.poll_at(at + 1);
      for (const Vertex u : routes.heads_at(at)) {
        const auto [less, more] = std::minmax({counts_[u], counts_[routes.order[at]]});
        counts_[u] = more + std::log1p(std::exp(less - more));
      }
    }
    for (size_t at = routes.size; at-- > 0;) {
      workers_.poll_at(at + 1);
      const Vertex v = routes.order[at];
      shares_[v] = 0;
      for (const Vertex u : routes.heads_at(at)) {
        shares_[v] += std::exp(counts_[v] - counts_[u]) * ((is_vertex(u) ? 1 : 0) + shares_[u]);
      }
    }
    for (const Vertex v : std::span(routes.order.data(), routes.size)) counts_[v] = shares_[v];
  }

  const Workers& workers_;
  Array<double> counts_;
  Array<double> shares_;
  Array<__uint128_t> sums_;
  std::optional<FreeRoutes> free_routes_;
};

template <class L>
Lists<Vertex> free_arcs_of(const CostGraph<L>& graph, const Workers& workers) {
  Lists<Vertex> heads;
  for (Vertex v = 0; v < graph.size(); ++v) {
    workers.poll_at(v);
    for (const CostArc<L>& arc : graph[v]) {
      if (arc.length[kForward] == 0) heads.add(arc.head);
    }
    heads.close();
  }
  return heads;
}

template <class Visit>
void for_each_vertex(StoredGraph& graph, Visit visit) {
  Vertex count = 0;
  graph.for_each_part([&](const StoredPart& part) {
    for (Vertex v = 0; v < part.size; ++v) {
      if (++count % 1024 == 0) graph.poll();
      visit(part, graph.adjacency(part, v));
    }
  });
  require_intact(count == graph.manifest().vertex_count, "the parts overlap or leave a gap");
}

}  // namespace

// With direction, only loading shows how many of the stored arcs lead forward. At least half do.
Betweenness::Betweenness(StoredGraph& graph, unsigned threads)
    : claim_(graph.claim()),
      metric_(graph.metric()),
      size_(graph.manifest().vertex_count),
      arcs_(graph.arc_count() / (metric_.is_directed ? 2 : 1)) {
  claim_.set(memory_bytes(threads));
  load(graph);
  claim_.set(memory_bytes(threads));
}

void Betweenness::load(StoredGraph& graph) {
  if (!metric_.has_costs) {
    Lists<Vertex> lists;
    for_each_vertex(graph, [&](const StoredPart& part, const StoredGraph::Adjacency& at) {
      for (const Vertex u : graph.heads(part, at, kForward)) lists.add(part.first + u);
      lists.close();
    });
    arcs_ = lists.items.size();
    graph_ = Graph(std::move(lists));
    return;
  }
  metric_.with_length([&]<class L>(L) {
    CostGraph<L>& costs = graph_.emplace<CostGraph<L>>();
    for_each_vertex(graph, [&](const StoredPart& part, const StoredGraph::Adjacency& at) {
      for (const CostArc<Length>& arc : graph.arcs(part, at)) {
        if (arc.length[kForward] == kFar<Length>) continue;
        free_arcs_ += arc.length[kForward] == 0 ? 1 : 0;
        costs.add({part.first + arc.head, {static_cast<L>(arc.length[kForward]), kFar<L>}});
      }
      costs.close();
    });
    arcs_ = costs.items.size();
  });
}

uint64_t Betweenness::memory_bytes(unsigned threads) const {
  const uint64_t graph = arcs_ * (metric_.has_costs ? sizeof(CostArc<Length>) : sizeof(Vertex));
  const uint64_t search =
      metric_.has_costs ? CostSearch<Length>::memory_bytes(size_) : size_ * sizeof(Distance);
  return graph + uint64_t{size_} * 20 + free_arc_bytes(size_, arcs_, free_arcs_, threads) +
         threads * (search + uint64_t{size_} * 44 + arcs_ * sizeof(Vertex));
}

std::vector<double> Betweenness::run(std::optional<uint64_t> samples, Workers& workers) const {
  std::vector<Vertex> sources(size_);
  std::iota(sources.begin(), sources.end(), 0);
  if (samples) sources = Random(0).sample(std::move(sources), *samples);

  std::unique_ptr<const FreeGroups> groups;
  PerThread<Dependencies> totals(workers);
  std::vector<const Dependencies*> used(workers.threads());
  const auto trace_all = [&]<class Tracer>(PerThread<Tracer> tracers, const auto&... arguments) {
    workers.for_each(sources.size(), [&](size_t index, unsigned thread) {
      Dependencies& own = totals.get(thread, size_, arcs_, groups.get(), workers);
      used[thread] = &own;
      tracers.get(thread, arguments...).trace(sources[index], own.traced);
      own.add_routes();
    });
  };
  const auto trace_graph = [&]<class Arcs>(const Arcs& graph) {
    if constexpr (std::is_same_v<Arcs, Graph>) {
      trace_all(PerThread<HopTracer>(workers), graph, workers);
    } else {
      using L = std::remove_cvref_t<decltype(graph.items[0].length[0])>;
      if (free_arcs_ > 0)
        groups = std::make_unique<FreeGroups>(free_arcs_of(graph, workers), workers);
      trace_all(PerThread<CostTracer<L>>(workers), graph, workers, metric_);
    }
  };
  std::visit(trace_graph, graph_);

  const double scale = (metric_.is_directed ? 1 : 0.5) * size_ /
                       static_cast<double>(std::max<size_t>(sources.size(), 1));
  std::vector<double> betweenness(size_);
  workers.for_each_item(size_, [&](Vertex v, unsigned) {
    __uint128_t sum = 0;
    for (const Dependencies* own : used) sum += own == nullptr ? 0 : own->sum(v);
    betweenness[v] = static_cast<double>(sum) / Dependencies::kOne * scale;
  });
  return betweenness;
}

}  // namespace apsp2
