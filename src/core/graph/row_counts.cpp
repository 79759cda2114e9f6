#include "core/graph/row_counts.h"

#include <tuple>

namespace apsp2 {

template <class Row>
void RowCounts::find_repeated(const Graph& shape, std::span<const Row> rows, bool is_directed,
                              const Workers& workers) {
  const auto for_each_arc = [&](auto visit) {
    for (size_t index = 0; index < rows.size(); ++index) {
      workers.poll_at(index);
      Row row = rows[index];
      if (row.from == row.to) continue;
      if (!is_directed && row.from > row.to) std::swap(row.from, row.to);
      visit(row, &*std::ranges::lower_bound(shape.neighbors(row.from), row.to) - shape.arcs());
    }
  };
  Array<uint32_t> counts(shape.arc_count(), 0);
  bool has_any = false;
  for_each_arc([&](const Row&, uint64_t arc) { has_any |= ++counts[arc] > 1; });
  if (!has_any) return;
  for_each_arc([&](const Row& row, uint64_t arc) {
    if (counts[arc] < 2) return;
    if constexpr (std::is_same_v<Row, Arc>) {
      repeated.push_back({row.from, row.to, 1, row.cost, row.edge_id});
    } else {
      repeated.push_back({row.from, row.to, std::exchange(counts[arc], 0), 1, 0});
    }
  });
}

template void RowCounts::find_repeated(const Graph&, std::span<const Edge>, bool, const Workers&);
template void RowCounts::find_repeated(const Graph&, std::span<const Arc>, bool, const Workers&);

void RowCounts::arrange(std::span<const Vertex> vertex_at, bool is_directed,
                        const Workers& workers) {
  Array<Vertex> position_of(vertex_at.size());
  const Array<uint32_t> by_number = std::exchange(ends, Array<uint32_t>(vertex_at.size()));
  for (Vertex position = 0; position < vertex_at.size(); ++position) {
    workers.poll_at(position);
    position_of[vertex_at[position]] = position;
    ends[position] = by_number[vertex_at[position]];
  }
  for (RepeatedArc& arc : repeated) {
    const Vertex from = position_of[arc.from];
    const Vertex to = position_of[arc.to];
    arc.from = is_directed ? from : std::min(from, to);
    arc.to = is_directed ? to : std::max(from, to);
  }
  const auto key = [](const RepeatedArc& arc) {
    return std::tuple(+arc.from, +arc.to, +arc.cost, +arc.edge_id);
  };
  size_t steps = 0;
  std::ranges::sort(repeated, [&](const RepeatedArc& a, const RepeatedArc& b) {
    workers.poll_at(++steps);
    return key(a) < key(b);
  });
  size_t kept = 0;
  for (const RepeatedArc& arc : repeated) {
    if (kept > 0 && key(repeated[kept - 1]) == key(arc)) {
      repeated[kept - 1].rows += arc.rows;
    } else {
      repeated[kept++] = arc;
    }
  }
  repeated.resize(kept);
}

}  // namespace apsp2
