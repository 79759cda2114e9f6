// Vertices that lie together have much the same hubs, at much the same lengths. So a group of them
// may share one label, with the least length to each hub. Before that label, each has a row of what
// its own lengths exceed those by.
#pragma once

#include "core/layouts/labels/label.h"

namespace apsp2 {

inline constexpr uint32_t kMostSharers = 256;
// So that one word holds an excess, wherever in a byte it starts.
inline constexpr uint32_t kMostExcessBits = 56;

// A directory entry. Without `bits`, the label is the vertex's own.
struct __attribute__((packed)) LabelAddress {
  uint64_t offset : 48;
  uint64_t row : 8;  // Counted back from the label.
  uint64_t bits : 8;
  uint32_t size;

  uint64_t row_bytes() const { return divide_up<uint64_t>(uint64_t{size} * bits, 8); }
  uint64_t row_offset() const { return offset - (row + 1) * row_bytes(); }
};
static_assert(sizeof(LabelAddress) == sizeof(DirectoryEntry));

// The greatest excess stands for a hub that the vertex lacks.
constexpr uint64_t lacking_excess(uint32_t bits) {
  return (uint64_t{1} << bits) - 1;
}

template <class L>
class SharedLabel {
 public:
  // A word must be readable after the row.
  SharedLabel(Label<L> least, const uint8_t* row, uint32_t bits)
      : least_(least), row_(row), bits_(bits) {}

  uint32_t size() const { return least_.size(); }

  Vertex hub(size_t index) const { return least_.hub(index); }
  // kFar for a hub that the vertex lacks.
  L length(size_t index) const {
    if (bits_ == 0) return least_.length(index);
    const size_t bit = index * bits_;
    const uint64_t lacking = lacking_excess(bits_);
    const uint64_t excess = number_at(row_ + bit / 8, sizeof(uint64_t)) >> bit % 8 & lacking;
    // Without a branch, which could not be predicted.
    const L far = excess == lacking ? 1 : 0;
    return std::min<L>(least_.length(index) + excess + far * kFar<L>, kFar<L>);
  }

  // Calls `visit(hub, length)`.
  template <class Visit>
  void for_each(Visit visit) const {
    const SharedLabel label = *this;  // A copy, which the visitor's stores cannot alias.
    for (size_t index = 0; index < label.size(); ++index)
      visit(label.hub(index), label.length(index));
  }

 private:
  Label<L> least_;
  const uint8_t* row_;
  uint32_t bits_;
};

}  // namespace apsp2
