#include "core/routing/edge_load.h"

#include "core/routing/flows.h"

namespace apsp2 {
namespace {

// The sources are cut into batches whose sums are added in order, so that the rounding does not
// depend on the threads.
std::vector<double> sum_flows(const FlowGraph& graph, std::span<const Vertex> sources,
                              const Lists<Trip>* trips, Workers& workers) {
  const size_t batches = std::min<size_t>(sources.size(), 64);
  const size_t ways = graph.lists.items.size();
  std::vector<double> totals(ways);
  std::vector<std::vector<double>> sums(std::min<size_t>(workers.threads(), batches));
  PerThread<Flows> flows(workers);
  for (size_t first = 0; first < batches; first += sums.size()) {
    const size_t count = std::min(sums.size(), batches - first);
    workers.for_each(count, [&](size_t offset, unsigned thread) {
      sums[offset].assign(ways, 0);
      for (size_t index = first + offset; index < sources.size(); index += batches) {
        workers.poll();
        const Vertex source = sources[index];
        flows.get(thread, graph, workers)
            .add(source, trips != nullptr ? std::optional((*trips)[source]) : std::nullopt,
                 sums[offset]);
      }
    });
    for (const std::vector<double>& sum : std::span(sums).first(count)) {
      workers.poll();
      std::ranges::transform(totals, sum, totals.begin(), std::plus());
    }
  }
  return totals;
}

// Gives each way to a later vertex the load of the way back too.
void join_directions(const RuledGraph& graph, const WayLists& lists, std::vector<double>& loads) {
  struct Back {
    std::pair<Vertex, int64_t> edge;
    double load;
  };
  const MemoryClaim claim = graph.stored().claim(LoadedWays::bytes(lists.size(), loads.size()));
  Lists<Back> backs = Lists<Back>::grouped(lists.size(), [&](auto emit) {
    for (Vertex v = 0; v < lists.size(); ++v) {
      graph.alone().poll_at(v);
      for (const Way& way : lists[v]) {
        if (way.head < v) emit(way.head, {{v, way.edge}, loads[&way - lists.items.data()]});
      }
    }
  });
  for (Vertex v = 0; v < lists.size(); ++v) {
    graph.alone().poll_at(v);
    const std::span own = std::span(backs.items).subspan(backs.starts[v], backs[v].size());
    std::ranges::sort(own, {}, &Back::edge);
    for (const Way& way : lists[v]) {
      const std::pair edge(way.head, way.edge);
      const auto back = std::ranges::lower_bound(own, edge, {}, &Back::edge);
      if (back != own.end() && back->edge == edge) loads[&way - lists.items.data()] += back->load;
    }
  }
}

}  // namespace

void edge_loads(RuledGraph& graph, const LoadRequest& request, const Threads& threads,
                const LoadVisitor& visit) {
  const LoadedWays loaded = graph.load();
  const WayLists& lists = loaded.lists;
  const std::span<const Trip> demand = request.demand.value_or(std::span<const Trip>());
  const MemoryClaim claim =
      graph.stored().claim(lists.size() * uint64_t{16} + demand.size_bytes() +
                           (threads.count + 1) * lists.items.size() * sizeof(double));
  const Lists<Trip> trips = Lists<Trip>::grouped(lists.size(), [&](auto emit) {
    for (const Trip& trip : demand) emit(trip.source, trip);
  });
  std::vector<Vertex> sources;
  for (Vertex v = 0; v < lists.size(); ++v) {
    if (!request.demand || !trips[v].empty()) sources.push_back(v);
  }
  const bool is_directed = graph.stored().metric().is_directed;
  double factor = is_directed || request.demand ? 1 : 0.5;
  if (request.samples && *request.samples < sources.size()) {
    factor *= static_cast<double>(sources.size()) / static_cast<double>(*request.samples);
    sources = Random(0).sample(std::move(sources), *request.samples);
  }

  const FlowGraph flow_graph(graph, lists, request.demand.has_value(), threads.count);
  std::vector<double> loads;
  threads.run([&](Workers& workers) {
    loads = sum_flows(flow_graph, sources, request.demand ? &trips : nullptr, workers);
  });
  if (!is_directed) join_directions(graph, lists, loads);
  for_each_listed_edge(
      graph, [&](Vertex v) { return lists[v]; },
      [&](Vertex from, Vertex to, const Way& way) {
        visit(from, to, way.edge, factor * loads[&way - lists.items.data()]);
      });
}

}  // namespace apsp2
