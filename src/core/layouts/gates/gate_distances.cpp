// d(s, t) is the pair's local entry if it has one, and else the least d(s, a) + table(a, b) +
// d(b, t) over the gates a of s and b of t. A row folds the rows of the source's gates into one,
// and finds its local pairs by a walk, since they are listed all over the part. With direction,
// a column would read across every row of the table, so it comes from a search.
#include "core/layouts/gates/gate_reader.h"
#include "core/layouts/line_search.h"

namespace apsp2 {
namespace {

// Vertices go by their numbers in the part that the reader has selected.
template <class Cell>
class Lookups {
 public:
  explicit Lookups(GateReader& reader) : reader_(reader) {}

  Distance pair(Vertex source, Vertex target) {
    if (!reader_.is_directed() && target < source) std::swap(source, target);
    reader_.release_lists();
    Gates<Cell> from = reader_.gates<Cell>(kSource, source / kBlock)[source % kBlock];
    Gates<Cell> to = reader_.gates<Cell>(kTarget, target / kBlock)[target % kBlock];
    Distance best = local_pair(source, target);
    if (best != kUnreachable || to.count == 0) return best;

    // Fewer rows mean fewer misses. Gates too far out to better the best so far are left alone.
    if (!reader_.is_directed() && to.count < from.count) std::swap(from, to);
    while (from.count > 0) {
      const uint64_t offset = from.offsets[0];
      if (offset + to.offsets[0] >= best) break;
      while (offset + to.offsets[to.count - 1] >= best) --to.count;
      best = std::min<uint64_t>(best, offset + through_nearest(from, to));
    }
    return best;
  }

  // To the vertices from `first` on, which are all in one block.
  void stripe(const StoredPart& part, Vertex source, Vertex first, std::span<Distance> out) {
    fold(part, source);
    const GateLists<Cell> gates = reader_.gates<Cell>(kTarget, first / kBlock);
    const uint32_t line = first % kBlock;
    for (size_t i = 0; i < out.size(); ++i) out[i] = folded_.through(gates[line + i]);

    if (first < source && !reader_.is_directed()) {
      reader_.local_pairs<Cell>(first / kBlock)
          .for_each(kernels_, line, line + out.size(), source, kSameVertex,
                    [&](uint32_t at, Vertex, Cell distance) { out[at - line] = distance; });
    }
    const auto set = [&](uint32_t, Vertex target, Cell distance) {
      if (target - first < out.size()) out[target - first] = distance;
    };
    const uint32_t own_line = source % kBlock;
    reader_.local_pairs<Cell>(source / kBlock)
        .for_each(kernels_, own_line, own_line + 1, first, kSameBlock, set);
    set(own_line, source, 0);
  }

  // Gives each vertex of the part its shortest way by a pivot.
  void row_by_pivots(const StoredPart& part, Vertex source, const StoredGraph& graph,
                     std::span<Reached> out) {
    fold(part, source);
    // Many queries read only one row.
    const bool is_first_row = !std::exchange(has_read_row_, true);
    for (uint32_t block = 0; block < block_count(part.size); ++block) {
      graph.poll();
      reader_.release_lists();
      const GateLists<Cell> gates = reader_.gates<Cell>(kTarget, block);
      const Vertex first = block * kBlock;
      for (uint32_t line = 0, lines = block_size(part.size, block); line < lines; ++line) {
        out[first + line] = {first + line, folded_.through(gates[line])};
      }
      if (is_first_row) reader_.drop_gates(kTarget, block);
    }
  }

 private:
  Distance local_pair(Vertex source, Vertex target) {
    if (reader_.peeks_at_local_pairs()) return reader_.peek_at_local_pair(source, target);
    const uint32_t line = source % kBlock;
    Distance found = kUnreachable;
    reader_.local_pairs<Cell>(source / kBlock)
        .for_each(kernels_, line, line + 1, target, kSameVertex,
                  [&](uint32_t, Vertex, Cell distance) { found = distance; });
    return found;
  }

  // Takes one or more of the nearest gates off `from`, and gives the way on from them.
  Distance through_nearest(Gates<Cell>& from, const Gates<Cell>& to) {
    if (reader_.peeks_at_rows()) {
      const uint8_t* row = reader_.peek_at_row(from.pivots[0], {to.pivots, to.count});
      from = {from.pivots + 1, from.offsets + 1, from.count - 1};
      return kernels_.look_up({&row, 1}, reader_.shape(), to);
    }
    reader_.release_rows();
    const NearestRows nearest(from, [&](Pivot pivot) { return reader_.row(pivot); });
    return kernels_.look_up(nearest.rows(), reader_.shape(), to);
  }

  void fold(const StoredPart& part, Vertex source) {
    reader_.release_lists();
    if (folded_for_ == part.first + source && folded_columns_ == reader_.shape().columns()) return;
    folded_for_ = kNoVertex;  // In case the fold throws.
    reader_.fold(reader_.gates<Cell>(kSource, source / kBlock)[source % kBlock], folded_);
    folded_for_ = part.first + source;
    folded_columns_ = reader_.shape().columns();
  }

  GateReader& reader_;
  const GateKernels<Cell>& kernels_ = GateKernels<Cell>::best();
  FoldedRow<Cell> folded_;
  Vertex folded_for_ = kNoVertex;
  size_t folded_columns_ = 0;
  bool has_read_row_ = false;
};

class GateDistances final : public StoredHops<GateDistances> {
 public:
  explicit GateDistances(StoredGraph& graph)
      : StoredHops(graph),
        reader_(graph),
        lookups_(reader_, reader_, reader_),
        arcs_(graph),
        columns_(graph) {}

  Distance in_part(const StoredPart& part, Vertex source, Vertex target) {
    if (source == target) return 0;
    return with_lookups(part, [&](auto& lookups) { return lookups.pair(source, target); });
  }

  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) override {
    if (is_searched(end)) return columns_.read(end, vertex, range, out);
    StoredHops::read(end, vertex, range, out);
  }
  uint32_t lines_at_once(End end) const override {
    return is_searched(end) ? columns_.lines_at_once() : 1;
  }
  void expect(std::span<const Vertex> vertices) override { columns_.expect(vertices); }

  uint32_t read_cells(const StoredPart& part, Vertex from, Vertex to,
                      std::span<Distance, kBlock> out) {
    const std::span<Distance> cells = out.first(block_size(part.size, to / kBlock) - to % kBlock);
    with_lookups(part, [&](auto& lookups) { lookups.stripe(part, from, to, cells); });
    return cells.size();
  }

  // Each prefix of a local pair's path is local too, so the walk goes on only where it gains.
  void read_row(const StoredPart& part, Vertex source, Array<Reached>& out) {
    out.resize(part.size);
    with_lookups(part, [&](auto& lookups) { lookups.row_by_pivots(part, source, graph_, out); });
    out[source].distance = 0;
    walked_.assign(1, source);
    arcs_.select(part);
    flood(
        arcs_, kForward, walked_, 0,
        [&](Vertex v, Distance hops) { return lower(out[v].distance, hops); },
        [&](Vertex, Distance hops) { return hops < part.limit; });
  }

 private:
  bool is_searched(End end) const { return end == kTarget && reader_.is_directed(); }

  template <class Body>
  std::invoke_result_t<Body, Lookups<uint8_t>&> with_lookups(const StoredPart& part, Body body) {
    reader_.select(part);
    return with_cell(cell_bytes(part.limit),
                     [&]<class Cell>(Cell) { return body(std::get<Lookups<Cell>>(lookups_)); });
  }

  GateReader reader_;
  std::tuple<Lookups<uint8_t>, Lookups<uint16_t>, Lookups<uint32_t>> lookups_;
  StoredArcs<Vertex> arcs_;
  std::vector<Vertex> walked_;
  LineSearch columns_;
};

}  // namespace

std::unique_ptr<Distances> gate_distances(StoredGraph& graph) {
  return std::make_unique<GateDistances>(graph);
}

}  // namespace apsp2
