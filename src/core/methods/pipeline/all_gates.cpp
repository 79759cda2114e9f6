#include "core/methods/pipeline/all_gates.h"

namespace apsp2 {

template <class Cell>
AllGates<Cell>::AllGates(Vertex vertices, const Twins& twins, std::span<const Vertex> pivots,
                         std::span<const FoundGates> found, TableShape shape, Workers& workers)
    : places_(vertices), firsts_(vertices), bands_(vertices) {
  const Array<uint64_t> starts = gather(twins.merged().size(), pivots, found, workers);
  workers.for_each_item(vertices, [&](Vertex v, unsigned) {
    const Vertex group = twins.group_of(v);
    places_[v] = {starts[group], starts[group + 1] - starts[group]};
    summarize(v, lines_in_band(shape) * kBlock);
  });
}

template <class Cell>
uint64_t AllGates<Cell>::count() const {
  uint64_t gates = 0;
  for (const GatePlace& place : places_) gates += place.count;
  return gates;
}

template <class Cell>
Array<uint64_t> AllGates<Cell>::gather(Vertex groups, std::span<const Vertex> pivots,
                                       std::span<const FoundGates> found, const Workers& workers) {
  size_t levels = 0;
  for (const FoundGates& each : found) levels = std::max(levels, each.size());
  const auto for_each_gate = [&](auto visit) {
    for (size_t pivot = 0; pivot < pivots.size(); ++pivot) visit(pivots[pivot], pivot, 0);
    for (size_t level = 0; level < levels; ++level) {
      for (const FoundGates& each : found) {
        if (level >= each.size()) continue;
        workers.poll();
        for (const Arrival& at : each[level]) visit(at.vertex, at.lane, level + 1);
      }
    }
  };
  Array<uint64_t> starts(size_t{groups} + 2, 0);
  for_each_gate([&](Vertex v, Pivot, Cell) { ++starts[v + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  pivots_.resize(starts.back());
  offsets_.resize(starts.back());
  for_each_gate([&](Vertex v, Pivot pivot, Cell offset) {
    const uint64_t at = starts[v + 1]++;
    pivots_[at] = pivot;
    offsets_[at] = offset;
  });
  return starts;
}

template <class Cell>
void AllGates<Cell>::summarize(Vertex v, uint32_t band_columns) {
  const Gates<Cell> gates = (*this)[v];
  for (uint32_t i = 0; i < FirstGates<Cell>::kCount; ++i) {
    firsts_[v].pivots[i] = i < gates.count ? gates.pivots[i] : 0;
    firsts_[v].offsets[i] = i < gates.count ? gates.offsets[i] : kInfinity<Cell>;
  }
  uint64_t bands = 0;
  for (const Pivot pivot : std::span(gates.pivots, gates.count))
    bands |= uint64_t{1} << pivot / band_columns;
  bands_[v] = bands;
}

#define APSP2_INSTANTIATE(Cell) template class AllGates<Cell>;
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
