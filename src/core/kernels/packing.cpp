// Moves cells between tiles and bit planes.
#include "core/kernels/packing.h"

#include "core/kernels/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/packing.cpp"
#include <hwy/foreach_target.h>

#include "core/kernels/line-inl.h"

HWY_BEFORE_NAMESPACE();
namespace apsp2::HWY_NAMESPACE {
namespace {

#if HWY_TARGET == HWY_SCALAR

template <class Cell>
void transpose(const Tile<Cell>& in, Tile<Cell>& out) {
  for (uint32_t line = 0; line < kBlock; ++line) {
    for (uint32_t column = 0; column < kBlock; ++column) {
      out.line(column)[line] = in.line(line)[column];
    }
  }
}

HWY_INLINE void pick_bytes(const uint8_t* in, const uint8_t* indexes, uint8_t* out) {
  for (size_t i = 0; i < ColumnPick::kBytes; ++i) out[i] = in[indexes[i]];
}

#else

HWY_INLINE void pick_bytes(const uint8_t* in, const uint8_t* indexes, uint8_t* out) {
  const hn::Full128<uint8_t> d;
  hn::StoreU(hn::TableLookupBytes(hn::LoadU(d, in), hn::LoadU(d, indexes)), d, out);
}

// log2(kSide) perfect shuffles transpose the square that each 128-bit piece of the vectors holds.
template <class Cell, size_t kSide, size_t kRounds>
HWY_INLINE void shuffle_squares(Vector<Cell>* lines) {
  if constexpr (kRounds > 0) {
    Vector<Cell> shuffled[kSide];
    for (size_t i = 0; i < kSide / 2; ++i) {
      shuffled[2 * i] = hn::InterleaveLower(Tag<Cell>(), lines[i], lines[i + kSide / 2]);
      shuffled[2 * i + 1] = hn::InterleaveUpper(Tag<Cell>(), lines[i], lines[i + kSide / 2]);
    }
    for (size_t i = 0; i < kSide; ++i) lines[i] = shuffled[i];
    shuffle_squares<Cell, kSide, kRounds - 1>(lines);
  }
}

// Loads the vector's 128-bit pieces from `stride` cells apart.
template <class D>
HWY_INLINE hn::Vec<D> gather_pieces(D d, const hn::TFromD<D>* in, size_t stride) {
  constexpr size_t kPieces = hn::MaxLanes(D()) * sizeof(hn::TFromD<D>) / 16;
  if constexpr (kPieces == 1) {
    return hn::LoadU(d, in);
  } else {
    const hn::Half<D> half;
    return hn::Combine(d, gather_pieces(half, in + kPieces / 2 * stride, stride),
                       gather_pieces(half, in, stride));
  }
}

// Narrow loads cost far less than narrow stores.
template <class Cell>
void transpose(const Tile<Cell>& in, Tile<Cell>& out) {
  constexpr size_t kSide = 16 / sizeof(Cell);
  for (size_t vector = 0; vector < kVectorsPerLine<Cell>; ++vector) {
    for (size_t left = 0; left < kBlock; left += kSide) {
      Vector<Cell> lines[kSide];
      for (size_t i = 0; i < kSide; ++i) {
        const Cell* first = in.line(vector * kCellsPerVector<Cell> + i) + left;
        lines[i] = gather_pieces(Tag<Cell>(), first, kSide * kBlock);
      }
      shuffle_squares<Cell, kSide, hwy::FloorLog2(kSide)>(lines);
      for (size_t i = 0; i < kSide; ++i) store(lines[i], out.line(left + i), vector);
    }
  }
}

#endif

template <class Cell>
void pick_columns(std::span<const ColumnPick> picks, const Tile<Cell>* const* tiles,
                  Tile<Cell>& out) {
  constexpr size_t kLineBytes = kBlock * sizeof(Cell);
  constexpr size_t kLinesAhead = 16;
  const uint8_t* pieces[kBlock] = {};
  for (size_t i = 0; i < picks.size(); ++i)
    pieces[i] = reinterpret_cast<const uint8_t*>(tiles[picks[i].tile]) + picks[i].from;
  for (size_t at = 0; at < kBlock * kLineBytes; at += kLineBytes) {
    uint8_t* line = reinterpret_cast<uint8_t*>(&out) + at;
    for (size_t i = 0; i < picks.size(); ++i) {
      // The tile of the next rows mostly follows.
      prefetch(pieces[i] + at + kLinesAhead * kLineBytes);
      pick_bytes(pieces[i] + at, picks[i].bytes, line + picks[i].to);
    }
  }
}

template <class Cell>
void column_ranges(const Tile<Cell>& tile, uint32_t lines, Cell* least, Cell* most) {
  for (size_t i = 0; i < kVectorsPerLine<Cell>; ++i) {
    auto low = load(tile.line(0), i);
    auto high = low;
    for (uint32_t line = 1; line < lines; ++line) {
      low = hn::Min(low, load(tile.line(line), i));
      high = hn::Max(high, load(tile.line(line), i));
    }
    store(low, least, i);
    store(high, most, i);
  }
}

template <class Cell>
void subtract_line(Tile<Cell>& tile, uint32_t lines, const Cell* subtracted) {
  for (uint32_t line = 0; line < lines; ++line) {
    for (size_t i = 0; i < kVectorsPerLine<Cell>; ++i) {
      store(hn::Sub(load(tile.line(line), i), load(subtracted, i)), tile.line(line), i);
    }
  }
}

template <class Cell>
uint8_t* pack(const Cell* cells, uint32_t lines, const Cell* bases, const uint8_t* widths,
              uint8_t* planes) {
  constexpr size_t kVectors = kVectorsPerLine<Cell>;
  const Tag<Cell> d;
  for (uint32_t line = 0; line < lines; ++line) {
    Vector<Cell> rest[kVectors];
    for (size_t i = 0; i < kVectors; ++i) {
      rest[i] = hn::Sub(load(cells + line * kBlock, i), hn::Set(d, bases[line]));
    }
    auto digit = hn::Set(d, 1);
    for (uint32_t left = widths[line]; left > 0; --left) {
      uint64_t plane[2] = {0, 0};
      for (size_t i = 0; i < kVectors; ++i) {
        add_to_plane<Cell>(hn::TestBit(rest[i], digit), plane, i);
      }
      std::memcpy(planes, &plane[0], 8);
      std::memcpy(planes + 8, &plane[1], 8);
      planes += kPlaneBytes;
      digit = hn::Add(digit, digit);
    }
  }
  return planes;
}

template <class Cell>
void unpack(const uint8_t* planes, uint32_t lines, const Cell* bases, const uint8_t* widths,
            const Cell* reference, Cell* cells) {
  constexpr size_t kVectors = kVectorsPerLine<Cell>;
  for (uint32_t line = 0; line < lines; ++line) {
    Vector<Cell> sum[kVectors];
    for (size_t i = 0; i < kVectors; ++i) {
      sum[i] = hn::Add(load(reference, i), hn::Set(Tag<Cell>(), bases[line]));
    }
    for (uint32_t digit = 0; digit < widths[line]; ++digit, planes += kPlaneBytes) {
      add_plane<Cell>(planes, 1U << digit, sum);
    }
    for (size_t i = 0; i < kVectors; ++i) store(sum[i], cells + line * kBlock, i);
  }
}

template <class Cell>
void unpack_search(const SearchPlanes& planes, size_t first_word, uint32_t lines, Cell unseen,
                   Tile<Cell>& out) {
  constexpr size_t kVectors = kVectorsPerLine<Cell>;
  const Tag<Cell> d;
  const SearchPlanes from = planes;  // A copy, which the stores below cannot alias.
  for (uint32_t line = 0; line < lines; ++line) {
    const size_t word = first_word + line * from.words_per_vertex;
    Vector<Cell> sum[kVectors];
    for (size_t i = 0; i < kVectors; ++i) {
      sum[i] = hn::IfThenZeroElse(load_plane<Cell>(from.seen + word, i), hn::Set(d, unseen));
    }
    for (size_t digit = 0; digit < from.digits.size(); ++digit) {
      add_plane<Cell>(from.digits[digit] + word, 1U << digit, sum);
    }
    for (size_t i = 0; i < kVectors; ++i) store(sum[i], out.line(line), i);
  }
}

template <class Cell>
constexpr PackingKernels<Cell> table() {
  return {transpose<Cell>, pick_columns<Cell>, column_ranges<Cell>, subtract_line<Cell>,
          pack<Cell>,      unpack<Cell>,       unpack_search<Cell>};
}

}  // namespace

APSP2_TARGET_TABLES(PackingKernels, packing_tables)

}  // namespace apsp2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace apsp2 {
APSP2_DISPATCH_TABLES(PackingKernels, packing_tables)
}  // namespace apsp2
#endif
