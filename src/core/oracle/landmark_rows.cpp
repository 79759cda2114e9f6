#include "core/oracle/landmark_rows.h"

#include <cstring>

#include "core/graph/landmarks.h"
#include "core/graph/spread_search.h"
#include "core/runtime/random.h"

namespace apsp2 {
namespace {

// Puts one group of landmarks into the rows of a block's vertices.
template <class Cell>
void copy_into_rows(const Tile<Cell>& tile, uint32_t lines, uint32_t group, const StoredPart& part,
                    uint8_t* rows) {
  const uint32_t count = block_size(part.landmarks, group);
  for (uint32_t line = 0; line < lines; ++line) {
    const Cell* cells = tile.line(line);
    uint8_t* out =
        rows + line * part.landmark_row_bytes() + group * kBlock * part.distance_bits / 8;
    if (part.distance_bits == 4) {
      for (uint32_t i = 0; i < divide_up(count, 2U); ++i) {
        out[i] = cells[2 * i] | cells[2 * i + 1] << 4;
      }
    } else {
      std::memcpy(out, cells, count * sizeof(Cell));
    }
  }
}

template <class Cell>
void search_and_write(const Job& job, std::span<const Vertex> landmarks) {
  const StoredPart& part = job.stored();
  const uint32_t groups = block_count(part.landmarks);
  std::vector<std::optional<SpreadSearch>> searches(groups);
  job.workers.for_each_with_pool(groups, [&](size_t group, Workers& pool) {
    const auto sources = landmarks.subspan(group * kBlock, block_size(part.landmarks, group));
    searches[group].emplace(job.graph, sources, job.part.diameter_bound, pool);
    job.advance(0.5 / groups);
  });

  std::vector<uint8_t> rows(kBlock * part.landmark_row_bytes());
  Tile<Cell> tile;
  for (uint32_t block = 0; block < block_count(part.size); ++block) {
    job.workers.poll();
    const uint32_t lines = block_size(part.size, block);
    for (uint32_t group = 0; group < groups; ++group) {
      searches[group]->tile_by_vertex<Cell>(block, 0, tile);
      copy_into_rows(tile, lines, group, part, rows.data());
    }
    job.writer.append_distances(std::span(rows).first(lines * part.landmark_row_bytes()));
    job.advance(0.5 * lines / part.size);
  }
}

}  // namespace

void size_landmarks(const Part& part, const Request& request, StoredPart& stored) {
  // A search within a block's worth of vertices is as quick as reading two rows.
  if (part.size <= kBlock) return;
  // Cells must hold a sum of two distances.
  const uint32_t bytes = cell_bytes(2 * uint64_t{part.diameter_bound});
  stored.distance_bits = part.diameter_bound < 16 ? 4 : 8 * bytes;
  // Long graphs have wide cells, and few landmarks already bound their distances well.
  const uint32_t by_default = bytes == 1 ? 256 : 128;
  const uint32_t wanted = request.landmarks == 0 ? by_default : request.landmarks;
  stored.landmarks = std::min({wanted, part.size, kMaxLandmarks});
}

void write_landmark_rows(const Job& job) {
  job.log.run(Stage::kLandmarks, job.index, [&] {
    const StoredPart& part = job.stored();
    if (part.landmarks == 0) {
      job.advance(1);
      return sentence("nothing to do: components of at most ", kBlock,
                      " vertices are answered by search");
    }
    const std::vector<Vertex> landmarks =
        choose_landmarks(job.graph, part.landmarks, scramble(job.request.seed), job.workers);
    for (const Vertex landmark : landmarks) job.writer.mark_landmark(part.first + landmark);
    with_cell(divide_up(part.distance_bits, 8U),
              [&]<class Cell>(Cell) { search_and_write<Cell>(job, landmarks); });
    return sentence("landmarks: ", part.landmarks, "; bytes a vertex: ", part.landmark_row_bytes());
  });
}

}  // namespace apsp2
