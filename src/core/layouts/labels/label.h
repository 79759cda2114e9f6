// A label is a list of hubs with a length each. Stored, it is one byte that gives the width of its
// lengths, and then the entries.
#pragma once

#include <cstring>

#include "core/layouts/layout.h"

namespace apsp2 {

enum LabelForm : uint32_t {
  // Each source lists all of its targets, in order of number.
  kWholeRows,
  // Each vertex lists hubs, by rank, and a pair's cost is the least sum over those they share.
  kOneLabelEach,
  // The same, with a label of the lengths to hubs and then one of those from hubs.
  kTwoLabelsEach,
};

inline LabelForm label_form(const StoredPart& part) {
  return LabelForm{part.layout_word};
}

inline uint64_t label_entry(const StoredPart& part, Vertex v, Direction direction) {
  return part.start + (label_form(part) == kTwoLabelsEach ? 2 * uint64_t{v} + direction : v);
}

template <class L>
struct __attribute__((packed)) HubLength {
  Vertex hub;
  L length;
};

// So many bytes after a label's end must be readable.
inline constexpr size_t kLabelPadding = sizeof(Length);

template <class L>
class Label {
 public:
  Label(const uint8_t* bytes, uint32_t size, uint32_t hub_bytes)
      : entries_(bytes + 1),
        size_(size),
        hub_bytes_(hub_bytes),
        stride_(hub_bytes + bytes[0]),
        hub_mask_(UINT32_MAX >> (32 - 8 * hub_bytes)),
        length_mask_(~L{0} >> (8 * (sizeof(L) - bytes[0]))) {}

  uint32_t size() const { return size_; }
  std::span<const uint8_t> bytes() const { return {entries_ - 1, 1 + size_t{size_} * stride_}; }
  Vertex hub(size_t index) const { return load<Vertex>(index * stride_) & hub_mask_; }
  L length(size_t index) const { return load<L>(index * stride_ + hub_bytes_) & length_mask_; }

 private:
  template <class T>
  T load(size_t offset) const {
    T value;
    std::memcpy(&value, entries_ + offset, sizeof(value));
    return value;
  }

  const uint8_t* entries_;
  uint32_t size_;
  uint32_t hub_bytes_;
  uint32_t stride_;
  Vertex hub_mask_;
  L length_mask_;
};

constexpr uint32_t length_width(Length greatest) {
  return divide_up(bits_to_hold(greatest | 1), 8U);
}

template <class L>
constexpr size_t most_label_bytes(size_t entries) {
  return 1 + entries * sizeof(HubLength<L>) + kLabelPadding;
}

// `out` has room for `most_label_bytes`.
template <class L>
Label<L> pack_label(std::span<const HubLength<L>> entries, uint32_t hub_bytes, uint8_t* out) {
  L digits = 0;
  for (const HubLength<L>& entry : entries) digits |= entry.length;
  const uint32_t width = out[0] = length_width(digits);
  uint8_t* next = out + 1;
  for (const HubLength<L>& entry : entries) {
    const Vertex hub = entry.hub;
    const L length = entry.length;
    std::memcpy(next, &hub, sizeof(hub));
    std::memcpy(next + hub_bytes, &length, sizeof(length));
    next += hub_bytes + width;
  }
  return {out, static_cast<uint32_t>(entries.size()), hub_bytes};
}

std::unique_ptr<Distances> label_distances(StoredGraph& graph);

}  // namespace apsp2
