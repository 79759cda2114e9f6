// Eigen's product is fixed to one instruction set when it is compiled, so this one is Highway's.
#include "core/kernels/scaling.h"

#include <algorithm>

#include "core/kernels/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/scaling.cpp"
#include <hwy/foreach_target.h>

#include "core/kernels/line-inl.h"

HWY_BEFORE_NAMESPACE();
namespace apsp2::HWY_NAMESPACE {
namespace {

constexpr uint32_t kExponentBias = 127;
constexpr uint32_t kMantissaBits = 23;

template <class Cell>
DistanceRange finite_range(const Cell* line) {
  Cell least = kInfinity<Cell>;
  Cell most = 0;
  for (size_t i = 0; i < kBlock; ++i) {
    const Cell finite = line[i] & -static_cast<Cell>(line[i] != kInfinity<Cell>);
    least = line[i] < least ? line[i] : least;
    most = finite > most ? finite : most;
  }
  return {least, most};
}

template <class Cell>
void to_powers(std::span<const Cell* const> lines, uint32_t scale, float* __restrict out) {
  for (const Cell* line : lines) {
    for (size_t i = 0; i < kBlock; ++i) {
      const uint32_t cell = line[i];
      const uint32_t units = (cell + (1U << scale) - 1) >> scale;
      const uint32_t exponent = kExponentBias + kLogOfScaledBase * (kScaledUnits / 2 - units);
      const uint32_t kept = units <= kScaledUnits ? exponent << kMantissaBits : 0;
      out[i] = __builtin_bit_cast(float, cell != kInfinity<Cell> ? kept : 0);
    }
    out += kBlock;
  }
}

template <class Cell>
Cell greatest(const Tile<Cell>& tile) {
  Cell most = 0;
  for (const Cell cell : tile.cells) most = cell > most ? cell : most;
  return most;
}

// So many lines of the product at once, a few vectors wide, fill the registers.
constexpr size_t kLinesAtOnce = 4;

HWY_INLINE void multiply(const float* left, const float* right, size_t terms, float* out) {
  constexpr size_t kWidth = HWY_TARGET == HWY_AVX3 ? 4 : 2;
  const Tag<float> d;
  for (size_t first = 0; first < kVectorsPerLine<float>; first += kWidth) {
    Vector<float> sums[kLinesAtOnce * kWidth];
    for (auto& sum : sums) sum = hn::Zero(d);
    for (size_t term = 0; term < terms; ++term) {
      for (size_t i = 0; i < kLinesAtOnce * kWidth; ++i) {
        sums[i] = hn::MulAdd(hn::Set(d, left[term * kBlock + i / kWidth]),
                             load(right + term * kBlock, first + i % kWidth), sums[i]);
      }
    }
    for (size_t i = 0; i < kLinesAtOnce * kWidth; ++i)
      store(sums[i], out + i / kWidth * kBlock, first + i % kWidth);
  }
}

template <class Cell>
Cell lower_to_product(const float* left, const float* right, size_t terms, uint32_t scale,
                      Tile<Cell>& out) {
  constexpr uint32_t kExponentOfZero = kExponentBias + kLogOfScaledBase * (kScaledUnits + 1) - 1;
  const uint32_t most_units = kInfinity<Cell> >> scale;
  uint32_t greatest = 0;
  float products[kLinesAtOnce * kBlock];
  for (size_t line = 0; line < kBlock; line += kLinesAtOnce) {
    multiply(left + line, right, terms, products);
    Cell* cells = out.line(line);
    for (size_t i = 0; i < kLinesAtOnce * kBlock; ++i) {
      const uint32_t exponent = __builtin_bit_cast(uint32_t, products[i]) >> kMantissaBits;
      const uint32_t units = (kExponentOfZero - exponent) / kLogOfScaledBase;
      const uint32_t scaled = units > most_units ? kInfinity<Cell> : units << scale;
      const uint32_t sum = exponent == 0 ? kInfinity<Cell> : scaled;
      const uint32_t lowered = sum < cells[i] ? sum : cells[i];
      cells[i] = lowered;
      greatest = lowered > greatest ? lowered : greatest;
    }
  }
  return greatest;
}

template <class Cell>
constexpr ScalingKernels<Cell> table() {
  return {finite_range<Cell>, greatest<Cell>, to_powers<Cell>, lower_to_product<Cell>};
}

}  // namespace

APSP2_TARGET_TABLES(ScalingKernels, scaling_tables)

}  // namespace apsp2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace apsp2 {
APSP2_DISPATCH_TABLES(ScalingKernels, scaling_tables)
}  // namespace apsp2
#endif
