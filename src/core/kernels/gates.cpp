// The gate form's two min-plus products, gates by table by gates, for one pair, one row and one
// tile.
#include "core/kernels/gates.h"

#include "core/kernels/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/gates.cpp"
#include <hwy/foreach_target.h>

#include "core/kernels/line-inl.h"

HWY_BEFORE_NAMESPACE();
namespace apsp2::HWY_NAMESPACE {
namespace {

using Rows = std::span<const uint8_t* const>;

template <class Cell>
void stamp(const uint64_t* bits, size_t lines, Cell level, Cell* cells) {
  const auto levels = hn::Set(Tag<Cell>(), level);
  for (size_t i = 0; i < lines * kVectorsPerLine<Cell>; ++i) {
    store(hn::IfThenElse(load_plane<Cell>(bits, i), levels, load(cells, i)), cells, i);
  }
}

template <class Cell>
HWY_INLINE void lower(Cell* cells, size_t vector, Vector<Cell> by, Cell offset) {
  const auto sum = add_distances<Cell>(by, hn::Set(Tag<Cell>(), offset));
  store(hn::Min(load(cells, vector), sum), cells, vector);
}

// The least byte has the least high half, so only the low halves need masking.
void fold_halves(Rows rows, size_t lines, uint8_t offset, uint8_t* folded) {
  constexpr size_t kVectors = kVectorsPerLine<uint8_t> / 2;
  const auto low_half = hn::Set(Tag<uint8_t>(), 15);
  for (size_t i = 0; i < lines * kVectors; ++i) {
    auto high = load(rows[0], i);
    auto low = hn::And(high, low_half);
    for (const uint8_t* row : rows.subspan(1)) {
      const auto both = load(row, i);
      high = hn::Min(high, both);
      low = hn::Min(low, hn::And(both, low_half));
    }
    const size_t vector = i + i / kVectors * kVectors;
    lower(folded, vector, low, offset);
    lower(folded, vector + kVectors, hn::ShiftRight<4>(high), offset);
  }
}

template <class Cell>
void fold(Rows rows, TableShape shape, Cell offset, Cell* folded) {
  if constexpr (sizeof(Cell) == 1) {
    if (shape.bits == 4) return fold_halves(rows, shape.lines, offset, folded);
  }
  for (size_t i = 0; i < shape.lines * kVectorsPerLine<Cell>; ++i) {
    auto least = load(reinterpret_cast<const Cell*>(rows[0]), i);
    for (const uint8_t* row : rows.subspan(1)) {
      least = hn::Min(least, load(reinterpret_cast<const Cell*>(row), i));
    }
    lower(folded, i, least, offset);
  }
}

template <class D, class T>
HWY_INLINE hn::Vec<D> load_widened(D d, const T* numbers) {
  if constexpr (sizeof(T) == 4) {
    return hn::LoadU(d, numbers);
  } else {
    return hn::PromoteTo(d, hn::LoadU(hn::Rebind<T, D>(), numbers));
  }
}

// Gathers the 32-bit word that holds each gate's cell. Few vertices have gates to fill more lanes.
template <class Cell>
Distance look_up(Rows rows, TableShape shape, const Gates<Cell>& gates) {
  const hn::CappedTag<uint32_t, 8> d;
  const hn::RebindToSigned<decltype(d)> indexes;
  const auto all = [d](uint32_t value) HWY_ATTR { return hn::Set(d, value); };
  const auto cell_mask = all(UINT32_MAX >> (32 - shape.bits));
  auto best = all(kUnreachable);
  for (size_t first = 0; first < gates.count; first += hn::Lanes(d)) {
    const auto is_gate = hn::FirstN(d, std::min(hn::Lanes(d), gates.count - first));
    const auto column = hn::IfThenElseZero(is_gate, load_widened(d, gates.pivots + first));
    auto bit = hn::ShiftLeft<3 + hwy::FloorLog2(sizeof(Cell))>(column);
    if (shape.bits == 4) {
      bit = hn::ShiftLeft<2>(column & all(~127U)) | hn::ShiftLeft<3>(column & all(63)) |
            hn::ShiftRight<4>(column & all(64));
    }
    const auto word = hn::BitCast(indexes, hn::ShiftRight<5>(bit));
    const auto shift = bit & all(31);
    const auto mask = cell_mask << shift;
    auto least = mask;
    for (const uint8_t* row : rows) {
      least =
          hn::Min(least, hn::GatherIndex(d, reinterpret_cast<const uint32_t*>(row), word) & mask);
    }
    const auto sum = (least >> shift) + load_widened(d, gates.offsets + first);
    best = hn::IfThenElse(is_gate, hn::Min(best, sum), best);
  }
  return hn::GetLane(hn::MinOfLanes(d, best));
}

template <class Cell>
void spread(const GateLists<Cell>& shared, uint32_t lines, const Cell* panel, Tile<Cell>& out) {
  constexpr size_t kVectors = kVectorsPerLine<Cell>;
  const Tag<Cell> d;
  const GateLists<Cell> lists = shared;  // A copy, which the stores below cannot alias.
  for (uint32_t line = 0; line < lines; ++line) {
    Vector<Cell> least[kVectors];
    for (auto& vector : least) vector = hn::Set(d, kInfinity<Cell>);
    const Gates<Cell> gates = lists[line];
    for (uint32_t at = 0; at < gates.count; ++at) {
      const Cell* row = panel + size_t{gates.pivots[at]} * kBlock;
      const auto offset = hn::Set(d, gates.offsets[at]);
      for (size_t i = 0; i < kVectors; ++i) {
        least[i] = hn::Min(least[i], add_distances<Cell>(load(row, i), offset));
      }
    }
    for (size_t i = 0; i < kVectors; ++i) store(least[i], out.line(line), i);
  }
}

// Looks at kGates gates, or at those up to `last`.
template <class Cell, uint32_t kGates>
HWY_INLINE uint64_t cells_above(const Pivot* pivots, const Cell* offsets, uint32_t last,
                                const Cell* panel, Cell length) {
  constexpr size_t kVectors = kWalkers / kCellsPerVector<Cell>;
  const Tag<Cell> d;
  Vector<Cell> least[kVectors];
  for (auto& vector : least) vector = hn::Set(d, kInfinity<Cell>);
  for (uint32_t gate = 0; gate < kGates; ++gate) {
    const uint32_t at = std::min(gate, last);
    const Cell* line = panel + size_t{pivots[at]} * kWalkers;
    for (size_t i = 0; i < kVectors; ++i)
      least[i] = hn::Min(least[i], add_distances<Cell>(load(line, i), hn::Set(d, offsets[at])));
  }
  uint64_t above = 0;
  for (size_t i = 0; i < kVectors; ++i)
    add_to_plane<Cell>(hn::Gt(least[i], hn::Set(d, length)), &above, i);
  return above;
}

// Writing before testing spares a branch that cannot be predicted. Returns the end of those kept.
HWY_INLINE Vertex* keep_with_bits(std::span<const Vertex> vertices, const uint64_t* bits,
                                  Vertex* out) {
  for (const Vertex v : vertices) {
    *out = v;
    out += bits[v] != 0 ? 1 : 0;
  }
  return out;
}

// It takes a few passes over each batch, so that the cache misses of each pass overlap.
template <class Cell>
std::span<Vertex> keep_beyond(PlacedGates<Cell> all, const Cell* panel, Cell length,
                              const uint64_t* seen, uint64_t* bits, std::span<Vertex> vertices) {
  constexpr size_t kBatch = 512;
  constexpr uint32_t kFirst = FirstGates<Cell>::kCount;
  constexpr uint32_t kGatesPerCheck = 8;
  Vertex* kept = vertices.data();
  for (size_t start = 0; start < vertices.size(); start += kBatch) {
    std::span<Vertex> batch = vertices.subspan(start, std::min(kBatch, vertices.size() - start));
    for (const Vertex v : batch) {
      const FirstGates<Cell>& first = all.firsts[v];
      bits[v] &= cells_above<Cell, kFirst>(first.pivots, first.offsets, kFirst - 1, panel, length);
    }
    batch = {batch.data(), keep_with_bits(batch, bits, batch.data())};
    for (const Vertex v : batch) {
      bits[v] &= ~seen[v];
      prefetch(all[v].pivots);
      prefetch(all[v].offsets);
    }
    for (const Vertex v : batch) {
      if (all.firsts[v].offsets[kFirst - 1] >= length) continue;
      const Gates<Cell> gates = all[v];
      uint64_t left = bits[v];
      for (uint32_t at = kFirst; at < gates.count && gates.offsets[at] < length && left != 0;
           at += kGatesPerCheck) {
        left &= cells_above<Cell, kGatesPerCheck>(gates.pivots + at, gates.offsets + at,
                                                  gates.count - at - 1, panel, length);
      }
      bits[v] = left;
    }
    kept = keep_with_bits(batch, bits, kept);
  }
  return {vertices.data(), kept};
}

// A run has one of them if its last number is less than `more` + `count` past the first.
size_t find_run(std::span<const uint16_t> firsts, const uint8_t* more, uint16_t wanted,
                uint16_t count) {
  const hn::CappedTag<uint16_t, kListSlackBytes / 2> d;
  for (size_t at = 0; at < firsts.size(); at += hn::Lanes(d)) {
    const auto further = load_widened(d, more + at);
    const auto past = hn::LoadU(d, firsts.data() + at) + further - hn::Set(d, wanted);
    const intptr_t found = hn::FindFirstTrue(d, hn::Lt(past, further + hn::Set(d, count)));
    if (found >= 0) return std::min(firsts.size(), at + found);
  }
  return firsts.size();
}

template <class Cell>
constexpr GateKernels<Cell> table() {
  return {stamp<Cell>, fold<Cell>, look_up<Cell>, spread<Cell>, keep_beyond<Cell>, find_run};
}

}  // namespace

APSP2_TARGET_TABLES(GateKernels, gate_tables)

}  // namespace apsp2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace apsp2 {
APSP2_DISPATCH_TABLES(GateKernels, gate_tables)
}  // namespace apsp2
#endif
