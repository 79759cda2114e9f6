// Stores only what makes a search from both ends quick: a few landmarks for hops, and each vertex's
// arcs in order for costs. The rest of the work is left to each lookup, in layouts/search.
#include "core/base/random.h"
#include "core/graph/landmarks.h"
#include "core/layouts/search/search_layout.h"
#include "core/methods/method.h"
#include "core/search/spread_search.h"

namespace apsp2 {
namespace {

template <class Cell>
void write_landmark_rows(const Job& job, std::span<const Vertex> landmarks) {
  const StoredPart& part = job.stored;
  const uint32_t sides = stored_sides(part);
  // The hops to a landmark come from a search against the arcs.
  std::optional<SpreadSearch> searches[2];
  job.workers.for_each_with_pool(sides, [&](size_t side, Workers& pool) {
    searches[side].emplace(side == kForward ? job.graph.reversed() : job.graph, landmarks,
                           job.part.diameter_bound, pool);
    job.advance(0.7 / sides);
  });
  std::vector<Cell> rows(size_t{kBlock} * sides * kSearchLandmarks);
  Tile<Cell> tile;
  for (uint32_t block = 0; block < block_count(part.size); ++block) {
    job.workers.poll();
    const uint32_t lines = block_size(part.size, block);
    for (uint32_t side = 0; side < sides; ++side) {
      searches[side]->tile_by_vertex<Cell>(block, kInfinity<Cell>, tile);
      for (size_t line = 0; line < lines; ++line) {
        std::copy_n(tile.line(line), kSearchLandmarks,
                    &rows[(line * sides + side) * kSearchLandmarks]);
      }
    }
    job.writer.stream(Stream::kDistances).append(rows.data(), lines * landmark_bytes(part));
    job.advance(0.3 * lines / part.size);
  }
}

std::string write_landmarks(const Job& job) {
  const StoredPart& part = job.stored;
  if (!has_landmarks(part)) {
    job.advance(1);
    return sentence("nothing to do: components of at most ", kBlock, " vertices need no landmarks");
  }
  const std::vector<Vertex> landmarks =
      choose_landmarks(job.arrangement.graph.slice(part.first, part.size), kSearchLandmarks,
                       scramble(job.request.seed), job.workers);
  for (const Vertex landmark : landmarks) job.writer.mark_landmark(part.first + landmark);
  with_cell(part.distance_bits / 8,
            [&]<class Cell>(Cell) { write_landmark_rows<Cell>(job, landmarks); });
  return sentence("landmarks: ", landmarks.size(), "; bytes a vertex: ", landmark_bytes(part));
}

template <class L>
std::string write_sorted_arcs(const Job& job) {
  struct Scratch {
    std::vector<HubLength<L>> arcs;
    std::vector<uint8_t> bytes;
  };
  const Part& part = job.part;
  const Network& network = *job.arrangement.network;
  PerThread<Scratch> scratch(job.workers);
  job.workers.for_each_item(part.size, [&](Vertex v, unsigned thread) {
    auto& [arcs, bytes] = scratch.get(thread);
    for (const Direction direction : std::span(kDirections, stored_sides(job.stored))) {
      arcs.clear();
      uint64_t arc = network.shape().arc_starts()[job.arrangement.vertex_at[part.first + v]];
      for (const Vertex head : job.graph.neighbors(v)) {
        const L length = network.length<L>(arc++, direction);
        if (length != kFar<L>) arcs.push_back({head, length});
      }
      std::ranges::sort(arcs, [](const HubLength<L>& a, const HubLength<L>& b) {
        return a.length != b.length ? a.length < b.length : a.hub < b.hub;
      });
      bytes.resize(std::max(bytes.size(), most_label_bytes<L>(arcs.size())));
      const Label<L> list = pack_label<L>(arcs, job.writer.vertex_bytes(), bytes.data());
      job.writer.put_entry(arcs_entry(job.stored, v, direction), list.bytes(), list.size());
    }
    if (v % kBlock == 0) job.advance(1.0 * block_size(part.size, v / kBlock) / part.size);
  });
  return sentence("put the edges of ", part.size, " vertices in order of cost");
}

struct Search final : Method {
  const char* name() const override { return "search"; }
  const char* guarantee() const override { return "exact"; }
  uint64_t promised_bound(uint64_t d) const override { return d; }
  bool takes_landmarks() const override { return false; }
  GraphKinds takes() const override { return kAllHops | kCosts; }

  void plan(const Arrangement& arrangement, const Request&, Plan& plan, Workers&) const override {
    constexpr double kWorkPerArc = 100;
    const Metric metric = arrangement.metric();
    plan.layout = metric.has_costs ? kCostSearchLayout : kHopSearchLayout;
    plan.effort.work = kWorkPerArc * static_cast<double>(arrangement.graph.arc_count());
    for (size_t index = 0; index < plan.parts.size(); ++index) {
      const Part& part = arrangement.parts[index];
      StoredPart& stored = plan.parts[index];
      stored.layout_word = side_count(metric);
      if (metric.has_costs) {
        stored.limit = 0;
      } else if (part.size > kBlock && part.sources > 0) {
        stored.distance_bits = 8 * cell_bytes(part.diameter_bound);
      }
    }
  }
  // Landmark rows have no directory, so their parts go strictly in turn.
  bool takes_one_thread(const Part&) const override { return false; }
  uint64_t memory(const PlannedPart& planned, unsigned threads) const override {
    const Part& part = planned.part;
    if (planned.plan.layout == kCostSearchLayout) {
      return uint64_t{threads} * planned.graph.max_degree() * 4 * sizeof(HubLength<Length>);
    }
    if (!has_landmarks(planned.stored)) return 0;
    return uint64_t{part.size} * 16 +
           stored_sides(planned.stored) * SpreadSearch::memory_bytes(part.size, part.diameter_bound,
                                                                     threads, kSearchLandmarks);
  }
  uint64_t most_bytes(const Arrangement& arrangement, const Plan& plan) const override {
    if (plan.layout == kHopSearchLayout) return plan.extent;
    const Network& network = *arrangement.network;
    return plan.extent +
           2 * network.edge_count() * (vertex_bytes_of(arrangement) + network.width());
  }
  bool compute(const Job& job) const override {
    if (job.plan.layout == kHopSearchLayout) {
      job.log.run(Stage::kLandmarks, job.index, [&] { return write_landmarks(job); });
      return true;
    }
    job.log.run(Stage::kSearch, job.index, [&] {
      return job.arrangement.metric().with_length(
          [&]<class L>(L) { return write_sorted_arcs<L>(job); });
    });
    return true;
  }
};

constexpr Search kSearchInstance;

}  // namespace

extern const Method* const kSearch = &kSearchInstance;

}  // namespace apsp2
