#pragma once

#include "core/layouts/labels/shared_label.h"

namespace apsp2 {

// Fetches stored labels. Each is valid until the next call.
template <class L>
class LabelReader {
 public:
  explicit LabelReader(StoredGraph& graph)
      : hub_bytes_(graph.manifest().vertex_bytes),
        directory_(graph.open(Stream::kDirectory)),
        labels_(graph.open(Stream::kDistances)),
        recent_(graph.cache(), kUsualLabelBytes) {}

  LabelAddress address_of(const StoredPart& part, uint64_t entry) {
    const auto address = directory_.record<LabelAddress>(entry);
    require_intact(address.size <= part.size && address.offset < labels_.size() &&
                       address.bits <= kMostExcessBits && address.row_offset() <= address.offset,
                   kImpossibleSize);
    return address;
  }

  // Some entries of the label at the address, without a row.
  Label<L> entries(const LabelAddress& address, uint32_t first, uint32_t count) {
    if (bytes_.size() < most_label_bytes<L>(count)) bytes_.resize(most_label_bytes<L>(count));
    bytes_[0] = checked_width(labels_.record<uint8_t>(address.offset));
    const size_t stride = hub_bytes_ + bytes_[0];
    labels_.read(address.offset + 1 + first * stride, &bytes_[1], count * stride);
    return {bytes_.data(), count, hub_bytes_};
  }

  SharedLabel<L> label(const StoredPart& part, uint64_t entry) {
    if (labels_.outgrows_cache() && label_form(part) != kWholeRows) {
      recent_.release();
      const uint8_t* piece = recent_.get(entry, 0, [&] { return peek(address_of(part, entry)); });
      const auto& address = *reinterpret_cast<const LabelAddress*>(piece);
      const uint8_t* row = piece + sizeof(address);
      return {{row + address.row_bytes(), address.size, hub_bytes_}, row, uint8_t(address.bits)};
    }
    const LabelAddress address = address_of(part, entry);
    if (address.bits != 0) {
      row_.resize(std::max(row_.size(), address.row_bytes() + sizeof(uint64_t)));
      labels_.read(address.row_offset(), row_.data(), address.row_bytes());
    }
    return {entries(address, 0, address.size), row_.data(), uint8_t(address.bits)};
  }

 private:
  static constexpr size_t kUsualLabelBytes = 512;
  static constexpr char kImpossibleSize[] = "a label has an impossible size";

  static uint8_t checked_width(uint8_t width) {
    require_intact(width >= 1 && width <= sizeof(L), kImpossibleSize);
    return width;
  }

  // The address, the row and the label. The widest so far says how much to read.
  Piece peek(const LabelAddress& address) {
    const auto bytes_at = [&](size_t width) { return 1 + address.size * (hub_bytes_ + width); };
    while (true) {
      const size_t size = std::min(bytes_at(widest_), labels_.size() - address.offset);
      Piece piece(sizeof(address) + address.row_bytes() + size + kLabelPadding);
      std::memcpy(piece.bytes.get(), &address, sizeof(address));
      const std::span row(piece.bytes.get() + sizeof(address), address.row_bytes());
      const std::span label(row.data() + row.size(), size);
      StreamReader::Wanted wanted[] = {{address.row_offset(), row}, {address.offset, label}};
      labels_.peek(wanted);
      std::memset(label.data() + size, 0, kLabelPadding);
      const uint8_t width = checked_width(label[0]);
      if (bytes_at(width) <= size) return piece;
      require_intact(width > widest_, "a label is cut short");
      widest_ = width;
    }
  }

  uint32_t hub_bytes_;
  StreamReader directory_;
  StreamReader labels_;
  // Single labels, where their chunks would not fit.
  Shelf recent_;
  uint8_t widest_ = 1;
  std::vector<uint8_t> bytes_;
  std::vector<uint8_t> row_;
};

}  // namespace apsp2
