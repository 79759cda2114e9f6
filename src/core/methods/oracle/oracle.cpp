// Searches from a few landmarks, and stores each vertex's distances to them. The rest of the work
// is left to each lookup, in layouts/landmarks.
#include "core/base/random.h"
#include "core/graph/landmarks.h"
#include "core/layouts/landmarks/landmark_layout.h"
#include "core/methods/method.h"
#include "core/search/spread_search.h"

namespace apsp2 {
namespace {

template <class Cell>
void search_and_write(const Job& job, std::span<const Vertex> landmarks) {
  const StoredPart& part = job.stored;
  const uint32_t groups = block_count(landmark_count(part));
  std::vector<std::optional<SpreadSearch>> searches(groups);
  job.workers.for_each_with_pool(groups, [&](size_t group, Workers& pool) {
    const auto sources = landmarks.subspan(group * kBlock, block_size(landmark_count(part), group));
    searches[group].emplace(job.graph, sources, job.part.diameter_bound, pool);
    job.advance(0.5 / groups);
  });

  std::vector<uint8_t> rows(kBlock * landmark_row_bytes(part));
  Tile<Cell> tile;
  for (uint32_t block = 0; block < block_count(part.size); ++block) {
    job.workers.poll();
    const uint32_t lines = block_size(part.size, block);
    for (uint32_t group = 0; group < groups; ++group) {
      searches[group]->tile_by_vertex<Cell>(block, 0, tile);
      copy_into_rows(tile, lines, group, part, rows.data());
    }
    job.writer.stream(Stream::kDistances).append(rows.data(), lines * landmark_row_bytes(part));
    job.advance(0.5 * lines / part.size);
  }
}

void size_landmarks(const Part& part, const Request& request, StoredPart& stored) {
  stored.limit = limit_of_estimates(part, request);
  // A search within a block's worth of vertices is as quick as reading two rows.
  if (part.size <= kBlock || part.sources == 0) return;
  // Cells must hold a sum of two distances.
  const uint32_t bytes = cell_bytes(2 * uint64_t{part.diameter_bound});
  stored.distance_bits = part.diameter_bound < 16 ? 4 : 8 * bytes;
  // Long graphs have wide cells, and few landmarks already bound their distances well.
  const uint32_t by_default = bytes == 1 ? 256 : 128;
  const uint32_t wanted = request.landmarks == 0 ? by_default : request.landmarks;
  stored.layout_word = std::min({wanted, part.size, kMaxLandmarks});
}

void write_landmark_rows(const Job& job) {
  job.log.run(Stage::kLandmarks, job.index, [&] {
    const StoredPart& part = job.stored;
    if (landmark_count(part) == 0) {
      job.advance(1);
      return sentence("nothing to do: components of at most ", kBlock,
                      " vertices are answered by search");
    }
    const std::vector<Vertex> landmarks =
        choose_landmarks(job.graph, landmark_count(part), scramble(job.request.seed), job.workers);
    for (const Vertex landmark : landmarks) job.writer.mark_landmark(part.first + landmark);
    with_cell(divide_up(part.distance_bits, 8U),
              [&]<class Cell>(Cell) { search_and_write<Cell>(job, landmarks); });
    return sentence("landmarks: ", landmark_count(part),
                    "; bytes a vertex: ", landmark_row_bytes(part));
  });
}

struct Oracle final : Method {
  const char* name() const override { return "oracle"; }
  const char* guarantee() const override { return "d <= distance <= 2d"; }
  uint64_t promised_bound(uint64_t d) const override { return 2 * d; }
  bool takes_landmarks() const override { return true; }

  void plan(const Arrangement& arrangement, const Request& request, Plan& plan,
            Workers&) const override {
    plan.layout = kLandmarkLayout;
    plan.may_estimate = true;
    for (size_t index = 0; index < plan.parts.size(); ++index) {
      size_landmarks(arrangement.parts[index], request, plan.parts[index]);
      constexpr double kWorkPerSearchedArc = 2;
      plan.effort.work += kWorkPerSearchedArc * landmark_count(plan.parts[index]) *
                          arrangement.graph_of(arrangement.parts[index]).arc_count();
    }
  }
  // Landmark rows have no directory, so their parts go strictly in turn.
  bool takes_one_thread(const Part&) const override { return false; }
  uint64_t memory(const PlannedPart& planned, unsigned threads) const override {
    const Part& part = planned.part;
    return block_count(landmark_count(planned.stored)) *
               SpreadSearch::memory_bytes(part.size, part.diameter_bound, threads) +
           uint64_t{part.size} * 16;
  }
  uint64_t most_bytes(const Arrangement&, const Plan& plan) const override { return plan.extent; }
  bool compute(const Job& job) const override {
    write_landmark_rows(job);
    return landmark_count(job.stored) == 0;
  }
};

constexpr Oracle kOracleInstance;

}  // namespace

extern const Method* const kOracle = &kOracleInstance;

}  // namespace apsp2
