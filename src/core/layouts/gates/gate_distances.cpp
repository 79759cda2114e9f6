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
    if (reader_.peeks_at_rows() && to.count > 0)
      reader_.choose_cells({from.pivots, from.count}, {to.pivots, to.count});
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

    const Stretch own{source, source + 1};
    const Stretch others{first, static_cast<Vertex>(first + out.size())};
    if (first < source && !reader_.is_directed()) {
      reader_.for_each_local_pair(kernels_, others, own, [&](uint32_t at, Vertex, Cell distance) {
        out[at - line] = distance;
      });
    }
    reader_.for_each_local_pair(kernels_, own, others, [&](uint32_t, Vertex target, Cell distance) {
      out[target - first] = distance;
    });
    if (source - first < out.size()) out[source - first] = 0;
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
    Distance found = kUnreachable;
    reader_.for_each_local_pair(kernels_, {source, source + 1}, {target, target + 1},
                                [&](uint32_t, Vertex, Cell distance) { found = distance; });
    return found;
  }

  // Takes one or more of the nearest gates off `from`, and gives the way on from them.
  Distance through_nearest(Gates<Cell>& from, const Gates<Cell>& to) {
    reader_.release_rows();
    const NearestRows nearest(from, [&](Pivot pivot) {
      return reader_.peeks_at_rows() ? reader_.peek_at_row(pivot) : reader_.row(pivot);
    });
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
