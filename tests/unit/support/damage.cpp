#include "support/damage.h"

#include <cstring>
#include <deque>

#include "core/analysis/betweenness.h"
#include "core/analysis/centrality.h"
#include "core/analysis/drawing.h"
#include "core/analysis/edges.h"
#include "core/analysis/histogram.h"
#include "core/analysis/nearest.h"
#include "core/analysis/query/pair_totals.h"
#include "core/analysis/routes.h"
#include "core/analysis/verify.h"
#include "core/layouts/gates/gate_records.h"
#include "core/layouts/tiles/tile_streams.h"
#include "core/routing/edge_load.h"
#include "core/routing/itinerary.h"
#include "core/routing/points.h"
#include "core/routing/service_areas.h"
#include "core/search/graph_search.h"
#include "support/pairs.h"
#include "support/released.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

constexpr size_t kHeaderBytes = 3;
constexpr size_t kEditBytes = 5;
constexpr Stream kEditedStreams[] = {
    Stream::kManifest,  Stream::kParts, Stream::kArcStarts, Stream::kArcs,       Stream::kDirectory,
    Stream::kDistances, kTileRanges,    Stream::kMetric,    Stream::kArcLengths, Stream::kEdgeIds,
    kPivotTables,       kLocalPairs,    Stream::kSpareArcs, kLocalBlocks};

// Each layout, with each width of distance that a small graph can have.
std::deque<Result> sound_results() {
  const EdgeList batch = small_components(4, 5, 1);
  const EdgeList short_graph = side_by_side({power_law(135, 2, 1), batch});
  const EdgeList long_graph = side_by_side({path(260), batch});
  std::deque<Result> results;
  const auto add = [&](const EdgeList& graph, const Request& request, uint32_t spacing = 1) {
    results.emplace_back(graph, Options{request, random_sources(graph.size, spacing, 1), 1});
  };
  add(batch, {kExact});
  add(short_graph, passes());
  add(short_graph, {kPipeline});
  add(grid(12, 11), {kPipeline}, 2);
  add(long_graph, {kPipeline});
  add(long_graph, {kExact}, 20);
  add(long_graph, {kExact, 1});
  add(short_graph, {.method = kOracle, .landmarks = 3});
  add(grid(12, 11), {.method = kOracle, .landmarks = 2}, 2);
  add(long_graph, {.method = kOracle, .landmarks = 2});
  // Directed tiles and lists, then one and two labels each, wide lengths, and whole rows.
  const EdgeList roads = side_by_side({grid(14, 12), batch});
  const ArcList one_way = with_direction(roads, 90, 1);
  results.emplace_back(one_way, Options{.threads = 1});
  results.emplace_back(with_direction(long_graph, 10, 1), Options{.threads = 1});
  results.emplace_back(with_costs(as_arcs(roads), kTies, 1), Options{.threads = 1});
  results.emplace_back(with_costs(one_way, kZeros, 1), Options{.threads = 1});
  results.emplace_back(with_costs(one_way, kWide, 1), Options{.threads = 1});
  results.emplace_back(with_costs(one_way, kDecimals, 1),
                       Options{{.max_cost = 90}, random_sources(roads.size, 2, 1), 1});
  results.emplace_back(one_way, Options{{kPipeline}, {}, 1});
  results.emplace_back(one_way, Options{{kLabels}, {}, 1});
  add(short_graph, {kLabels, 4});
  add(short_graph, {kSearch});
  add(long_graph, {kSearch}, 2);
  results.emplace_back(one_way, Options{{kSearch}, {}, 1});
  results.emplace_back(with_costs(as_arcs(roads), kZeros, 1), Options{{kSearch}, {}, 1});
  results.emplace_back(with_costs(one_way, kWide, 1), Options{{kSearch}, {}, 1});
  // Labels that neighbors share.
  const Options shared{{.method = kLabels, .most_unshared_bytes = 0}, {}, 1};
  results.emplace_back(roads, shared);
  results.emplace_back(with_costs(one_way, kTies, 1), shared);
  // Runs of local pairs.
  add(knotted_path(5, 30, 2), {kPipeline});
  return results;
}

class DamagedStore : public MemoryStore {
 public:
  DamagedStore(MemoryStore& sound, int32_t format_version) : format_version_(format_version) {
    for (size_t stream = 0; stream < kStreamTags; ++stream) {
      bytes(static_cast<Stream>(stream)) = sound.bytes(static_cast<Stream>(stream));
    }
  }

  void edit(std::span<const uint8_t> how) {
    const Stream tag = kEditedStreams[how[0] % std::size(kEditedStreams)];
    std::vector<uint8_t>& stream = bytes(tag);
    // The rest of a manifest is unused entries.
    const size_t used =
        tag == Stream::kManifest ? std::min<size_t>(stream.size(), 192) : stream.size();
    const size_t at = (how[1] | how[2] << 8) % (used + 1);
    const size_t room = stream.size() - at;
    switch (how[3] % 8) {
      case 0:
        std::fill_n(stream.begin() + at, std::min<size_t>(room, 4), how[4]);
        break;
      case 1:
        std::fill_n(stream.begin() + at, std::min<size_t>(room, 8), how[4]);
        break;
      case 2:
        stream.resize(at + how[4], how[1]);
        declare_size(tag, stream.size());
        break;
      case 3:
      case 4:
        if (room > 0) stream[at] += how[4] % 8 - 4;
        break;
      default:
        if (room > 0) stream[at] = how[4];
    }
  }

 private:
  // Without this, nearly every resized stream would be refused at its last chunk.
  void declare_size(Stream tag, uint64_t size) {
    std::vector<uint8_t>& stored = bytes(Stream::kManifest);
    const auto index = static_cast<uint32_t>(tag);
    if (format_version_ == 1 && (index + 1) * sizeof(size) <= stored.size()) {
      std::memcpy(&stored[index * sizeof(size)], &size, sizeof(size));
    } else if (stored.size() == sizeof(Manifest)) {
      for (ManifestEntry& entry : manifest().streams) {
        if (entry.tag == index) entry.bytes = size;
      }
    }
  }

  int32_t format_version_;
};

// Callers index their own arrays by the positions that a reader gives them.
void require_position(const StoredGraph& graph, Vertex position) {
  if (position >= graph.manifest().vertex_count) throw std::logic_error("a stray position");
}

void analyze(StoredResult& graph, uint8_t choice, Vertex vertex) {
  const auto require_both = [&](Vertex a, Vertex b, auto...) {
    require_position(graph, std::max(a, b));
  };
  if (choice % 4 == 0) {
    nearest(graph, std::array{vertex, vertex / 2}, require_both);
    for_each_edge(graph, require_both);
  } else if (choice % 4 == 1) {
    Workers alone(1);
    const size_t size = Betweenness(graph, 1).run(4, alone).size();
    if (size != graph.manifest().vertex_count) throw std::logic_error("a stray position");
  } else {
    Router router(graph);
    router.for_each_route(choice / 4, vertex, 3, [&](std::span<const RouteStep> steps) {
      for (const RouteStep& step : steps) require_position(graph, step.vertex);
    });
    for (const Costed& at : router.reach(vertex, choice)) require_position(graph, at.vertex);
  }
}

void plan_routes(StoredResult& stored, uint8_t choice, Vertex vertex) {
  Rules rules;
  if (choice % 2 == 0) rules = {{vertex}, {vertex / 3}};
  if (choice % 3 == 0) rules.restrictions = {{{vertex + 1, vertex + 2}, 0.5}};
  // Where the distances are not true after all, that must pass for damage.
  RuledGraph graph(stored, rules, choice >= 8);
  Workers alone(1);
  const Threads threads{1, [&](const auto& work) { work(alone); }};
  // The extension checks the positions that it passes.
  const std::vector<Vertex> stops = {0, std::min(vertex, graph.size() - 1)};
  if (graph.size() == 0 || stops[1] == 0) return;
  const auto require_route = [&](std::span<const Route> legs) {
    for (const Way& way : legs.back().ways) require_position(stored, way.head);
  };
  const auto ignore = [](auto&&...) {};
  switch (choice % 7) {
    case 0:
      return cost_matrix(graph, {stops, stops}, threads, ignore);
    case 1:
      return service_areas(graph, {stops, 2, true},
                           [&](const Served& at) { require_position(stored, at.vertex); });
    case 2:
      return edge_loads(graph, {.samples = 2}, threads, [&](Vertex from, Vertex to, auto...) {
        require_position(stored, std::max(from, to));
      });
    case 3:
      try {
        return point_matrix(graph, {{{1, 0.5}}, {{vertex, 0.25}}}, threads, ignore);
      } catch (const StrayPoint&) {
        return;
      }
    default:
      return plan_itinerary(graph, {stops, choice % 3 == 0 ? 1U : 3U, choice % 7 == 4 ? 0.5 : 1},
                            require_route);
  }
}

void count_pairs(StoredResult& graph) {
  try {
    Buckets buckets(2);
    count_into(graph, buckets);
  } catch (const TooManyBuckets&) {
    return;
  }
}

void read_rows(StoredResult& graph, Vertex vertex) {
  Distances& distances = graph.distances();
  std::vector<Pair> pairs;
  for (const Vertex end : {vertex, graph.manifest().vertex_count - 1}) {
    distances.between(0, end);
    distances.between(vertex / 2, end);
    Value stripe[kBlock];
    distances.stripe(end, vertex / 2, stripe);
    distances.read(kSource, end, {}, pairs);
    distances.read(kSource, end, {0, graph.metric().has_costs ? value_of(3.0) : 3}, pairs);
    distances.read(kTarget, end, {}, pairs);
  }
  for (const Pair& pair : pairs) require_position(graph, std::ranges::max(pair.ends));
}

void read_pairs(StoredResult& graph, Vertex vertex) {
  const std::vector<Vertex> listed = {vertex / 2, vertex + 1};
  const DistanceRange range{vertex % 3, vertex % 2 == 0 ? vertex : kUnreachable};
  for (const WantedPairs& choice : {WantedPairs{{listed}, {}, range}, {{}, {listed}, range}}) {
    for (const auto& [source, target, distance] : pairs_by_reader(graph, choice)) {
      require_position(graph, std::max(source, target));
    }
  }
}

void query(StoredResult& graph, uint8_t choice, Vertex vertex) {
  const Value ranges[][2] = {{0, kNoValue}, {0, 2}, {vertex, kNoValue}};
  const Selection selection{.values = ranges[choice % 3]};
  PairReader reader(graph);
  reader.start({&selection, 1}, {.only_counts = choice % 2 == 0});
  PairTotals totals(graph, choice < 8 ? GroupBy::kSource : GroupBy::kTarget);
  for (const PairTotals::Group& group : totals.next(reader)) require_position(graph, group.key);
}

void search(StoredGraph& graph, Vertex vertex) {
  GraphSearch search(graph);
  for (const Vertex step : search.path(0, vertex)) require_position(graph, step);
  for (const Reached& at : search.within(vertex, kNoLimit)) require_position(graph, at.vertex);
}

void read(StoredResult& graph, uint8_t reader, Vertex vertex) {
  switch (reader % 8) {
    case 0:
      return reader < 64 ? search(graph, vertex) : plan_routes(graph, reader / 8 - 8, vertex);
    case 1:
      return count_pairs(graph);
    case 2:
      return centrality(graph, [&](Vertex at, const Centrality&) { require_position(graph, at); });
    case 3:
      verify(graph, graph.distances(), {.method = kPipeline, .seed = vertex}, 2, reader);
      return;
    case 4:
      // Its linear algebra takes a hundred times as long as the others, so it gets fewer turns.
      if (reader < 16) draw_graph(graph);
      return;
    case 5:
      return reader < 128 ? query(graph, reader / 8, vertex) : read_pairs(graph, vertex);
    case 6:
      return analyze(graph, reader / 8, vertex);
    default:
      return read_rows(graph, vertex);
  }
}

}  // namespace

bool is_refused_after_damage(std::span<const uint8_t> script) {
  static std::deque<Result> results = sound_results();
  static Released released[] = {Released("tiles"), Released("limited_tiles"), Released("lists"),
                                Released("landmarks")};
  if (script.size() < kHeaderBytes) return false;
  const size_t choice = script[0] % (std::size(released) + results.size());
  const bool is_released = choice < std::size(released);
  MemoryStore& sound =
      is_released ? released[choice].store : results[choice - std::size(released)].store();
  const int32_t version = is_released ? released[choice].format_version : kFormatVersion;
  const Vertex vertex = script[2] % read_manifest(sound, version).vertex_count;
  DamagedStore store(sound, version);
  // Without a cache, the readers of pairs peek at their few bytes.
  if (script[1] % 16 == 15) store.cache_budget = 0;
  for (size_t at = kHeaderBytes; at + kEditBytes <= script.size(); at += kEditBytes) {
    store.edit(script.subspan(at, kEditBytes));
  }
  try {
    StoredResult graph(store, version);
    read(graph, script[1], vertex);
    return false;
  } catch (const DamagedResult&) {
    return true;
  } catch (const UnknownFeature&) {
    return true;
  }
}

}  // namespace apsp2::test
