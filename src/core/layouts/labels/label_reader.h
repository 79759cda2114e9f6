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

  // A hint that `label` will soon be called for both. Each step waits for memory, for both at once.
  void expect(const StoredPart& part, std::array<uint64_t, 2> entries) {
    if (!labels_.outgrows_cache()) return;
    const bool is_recent[] = {recent_.has(entries[0]), recent_.has(entries[1])};
    const LabelAddress addresses[] = {address_of(part, entries[0]), address_of(part, entries[1])};
    for (const size_t end : {0, 1}) {
      if (is_recent[end]) continue;
      const LabelAddress& address = addresses[end];
      labels_.expect(address.row_offset(), address.row_bytes());
      labels_.expect(address.offset, address.size * (hub_bytes_ + widest_));
    }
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
      const uint8_t* piece = peek_or_recall(part, entry);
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
  static constexpr size_t kMisses = 8192;
  static constexpr char kImpossibleSize[] = "a label has an impossible size";

  static uint8_t checked_width(uint8_t width) {
    require_intact(width >= 1 && width <= sizeof(L), kImpossibleSize);
    return width;
  }

  // Most labels are not wanted again soon, so one is cached only when it is.
  const uint8_t* peek_or_recall(const StoredPart& part, uint64_t entry) {
    recent_.release();
    const auto tag = static_cast<uint16_t>(entry / kMisses + 1);
    if (!recent_.has(entry) && std::exchange(missed_[entry % kMisses], tag) != tag)
      return peek(address_of(part, entry)).data();
    return recent_.get(entry, 0, [&] {
      const std::span<const uint8_t> bytes = peek(address_of(part, entry));
      Piece piece(bytes.size());
      std::ranges::copy(bytes, piece.bytes.get());
      return piece;
    });
  }

  // The address, the row and the label. The widest so far says how much to read.
  std::span<const uint8_t> peek(const LabelAddress& address) {
    const auto bytes_at = [&](size_t width) { return 1 + address.size * (hub_bytes_ + width); };
    while (true) {
      const size_t size = std::min(bytes_at(widest_), labels_.size() - address.offset);
      const size_t total = sizeof(address) + address.row_bytes() + size + kLabelPadding;
      bytes_.resize(std::max(bytes_.size(), total));
      std::memcpy(bytes_.data(), &address, sizeof(address));
      const std::span row(bytes_.data() + sizeof(address), address.row_bytes());
      const std::span label(row.data() + row.size(), size);
      StreamReader::Wanted wanted[] = {{address.row_offset(), row}, {address.offset, label}};
      labels_.peek(wanted);
      const uint8_t width = checked_width(label[0]);
      if (bytes_at(width) <= size) return {bytes_.data(), total};
      require_intact(width > widest_, "a label is cut short");
      widest_ = width;
    }
  }

  uint32_t hub_bytes_;
  StreamReader directory_;
  StreamReader labels_;
  // Single labels, where their chunks would not fit.
  Shelf recent_;
  uint16_t missed_[kMisses] = {};
  uint8_t widest_ = 1;
  std::vector<uint8_t> bytes_;
  std::vector<uint8_t> row_;
};

}  // namespace apsp2
