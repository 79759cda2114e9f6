// The steps of a breadth-first search with one bit per source, in both directions.
#include "core/kernels/frontier.h"

#include "core/kernels/dispatch.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/frontier.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace apsp2::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// One vertex's bits.
template <size_t kWords>
struct Bits {
  using Tag = hn::CappedTag<uint64_t, kWords>;
  static constexpr size_t kWordsPerVector = hn::MaxLanes(Tag());
  static constexpr size_t kVectors = kWords / kWordsPerVector;

  hn::Vec<Tag> vectors[kVectors];

  static HWY_INLINE Bits none() {
    Bits bits;
    for (auto& vector : bits.vectors) vector = hn::Zero(Tag());
    return bits;
  }
  static HWY_INLINE Bits load(const uint64_t* array, size_t vertex) {
    Bits bits;
    for (size_t i = 0; i < kVectors; ++i) {
      bits.vectors[i] = hn::LoadU(Tag(), array + vertex * kWords + i * kWordsPerVector);
    }
    return bits;
  }
  HWY_INLINE void store(uint64_t* array, size_t vertex) const {
    for (size_t i = 0; i < kVectors; ++i) {
      hn::StoreU(vectors[i], Tag(), array + vertex * kWords + i * kWordsPerVector);
    }
  }
  HWY_INLINE Bits with(const Bits& other) const {
    Bits bits;
    for (size_t i = 0; i < kVectors; ++i) bits.vectors[i] = hn::Or(vectors[i], other.vectors[i]);
    return bits;
  }
  HWY_INLINE Bits without(const Bits& other) const {
    Bits bits;
    for (size_t i = 0; i < kVectors; ++i) {
      bits.vectors[i] = hn::AndNot(other.vectors[i], vectors[i]);
    }
    return bits;
  }
  HWY_INLINE bool empty() const {
    auto any = vectors[0];
    for (size_t i = 1; i < kVectors; ++i) any = hn::Or(any, vectors[i]);
    return hn::AllTrue(Tag(), hn::Eq(any, hn::Zero(Tag())));
  }
};

// Both steps work on a copy of the state, which their stores cannot alias.
template <size_t kWords>
void push(FrontierState& shared, std::span<const Vertex> active) {
  using Lanes = Bits<kWords>;
  FrontierState state = shared;
  for (const Vertex v : active) {
    const Lanes from = Lanes::load(state.frontier, v);
    for (const Vertex u : state.neighbors(v)) {
      const Lanes seen = Lanes::load(state.seen, u);
      const Lanes next = Lanes::load(state.next, u);
      const Lanes fresh = from.without(seen);
      seen.with(fresh).store(state.seen, u);
      next.with(fresh).store(state.next, u);
      state.reached[state.reached_count] = u;
      state.reached_count += size_t{next.empty()} & size_t{!fresh.empty()};
    }
  }
  shared = state;
}

template <size_t kWords>
void pull(FrontierState& shared, Vertex first, Vertex end) {
  using Lanes = Bits<kWords>;
  constexpr ptrdiff_t kArcsPerCheck = 8;
  FrontierState state = shared;
  const Lanes all = Lanes::load(state.all_lanes, 0);
  for (Vertex v = first; v < end; ++v) {
    const Lanes before = Lanes::load(state.seen, v);
    if (all.without(before).empty()) continue;
    const std::span<const Vertex> neighbors = state.neighbors(v);
    const Vertex* at = neighbors.data();
    const Vertex* last = at + neighbors.size();
    Lanes seen = before;
    for (; last - at >= kArcsPerCheck; at += kArcsPerCheck) {
      for (ptrdiff_t i = 0; i < kArcsPerCheck; ++i) {
        seen = seen.with(Lanes::load(state.frontier, at[i]));
      }
      if (all.without(seen).empty()) last = at + kArcsPerCheck;
    }
    for (; at < last; ++at) seen = seen.with(Lanes::load(state.frontier, *at));
    const Lanes fresh = seen.without(before);
    seen.store(state.seen, v);
    fresh.store(state.next, v);
    state.reached[state.reached_count] = v;
    state.reached_count += size_t{!fresh.empty()};
    state.unfinished_arcs += neighbors.size() * size_t{!all.without(seen).empty()};
  }
  shared = state;
}

template <size_t kWords>
void record(const uint64_t* bits, std::span<const Vertex> vertices,
            std::span<uint64_t* const> planes) {
  using Lanes = Bits<kWords>;
  for (uint64_t* plane : planes) {
    for (const Vertex v : vertices)
      Lanes::load(plane, v).with(Lanes::load(bits, v)).store(plane, v);
  }
}

template <size_t kWords>
void clear(uint64_t* bits, std::span<const Vertex> vertices) {
  for (const Vertex v : vertices) Bits<kWords>::none().store(bits, v);
}

template <size_t kWords>
constexpr FrontierKernels kTable = {push<kWords>, pull<kWords>, record<kWords>, clear<kWords>};

}  // namespace

const FrontierKernels& frontier_table(size_t words) {
  if (words == 2) return kTable<2>;
  return words == 4 ? kTable<4> : kTable<8>;
}

}  // namespace apsp2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace apsp2 {

const FrontierKernels& FrontierKernels::best(size_t words) {
  return APSP2_BEST(frontier_table)(words);
}

}  // namespace apsp2
#endif
