// Puts labels into groups, wherever sharing takes fewer bytes, and writes those.
#pragma once

#include "core/format/result_writer.h"
#include "core/layouts/labels/shared_label.h"

namespace apsp2 {

// Gives hubs a column each, in the order in which they come.
class HubColumns {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;

  explicit HubColumns(Vertex ranks) : columns_(ranks, kNone) {}

  std::span<const Vertex> hubs() const { return hubs_; }
  uint32_t find(Vertex hub) const { return columns_[hub]; }
  uint32_t find_or_add(Vertex hub) {
    if (columns_[hub] == kNone) {
      columns_[hub] = hubs_.size();
      hubs_.push_back(hub);
    }
    return columns_[hub];
  }
  void clear() {
    for (const Vertex hub : hubs_) columns_[hub] = kNone;
    hubs_.clear();
  }

 private:
  Array<uint32_t> columns_;
  std::vector<Vertex> hubs_;
};

// What decides the size of a group.
template <class Sum>
struct GroupShape {
  size_t rows = 0;
  size_t columns = 0;
  Sum longest = 0;
  Sum greatest_excess = 0;

  uint32_t bits() const { return rows > 1 ? bits_to_hold(Length{greatest_excess} + 1) : 0; }
  bool is_possible() const { return rows <= kMostSharers && bits() <= kMostExcessBits; }
  size_t bytes(uint32_t hub_bytes) const {
    return 1 + columns * (hub_bytes + length_width(longest)) +
           rows * divide_up<size_t>(columns * bits(), 8);
  }
};

// Labels with a column for each hub of any of them, and kFar where one lacks it.
template <class Sum>
struct LabelTable {
  struct Row {
    uint64_t entry;  // In the directory.
    size_t start;    // In `lengths`.
  };
  std::vector<Vertex> hubs;
  std::vector<Row> rows;
  std::vector<Sum> lengths;
  // Of each column, once it is measured.
  std::vector<Sum> least;
  std::vector<Sum> most;
  GroupShape<Sum> shape;

  void measure() {
    const size_t width = hubs.size();
    least.assign(width, kFar<Sum>);
    most.assign(width, 0);
    for (const Row& row : rows) {
      for (size_t column = 0; column < width; ++column) {
        const Sum length = lengths[row.start + column];
        least[column] = std::min(least[column], length);
        most[column] = std::max<Sum>(most[column], length & (kFar<Sum> - 1));
      }
    }
    shape = {rows.size()};
    for (size_t column = 0; column < width; ++column) {
      if (least[column] == kFar<Sum>) continue;
      ++shape.columns;
      shape.longest = std::max(shape.longest, least[column]);
      shape.greatest_excess = std::max<Sum>(shape.greatest_excess, most[column] - least[column]);
    }
  }
};

template <class Sum>
class GroupWriter {
 public:
  GroupWriter(Vertex ranks, ResultWriter& writer) : writer_(writer), columns_(ranks) {}

  // The table is measured, and its shape is possible.
  void add(const LabelTable<Sum>& table) {
    if (table.rows.empty()) return;
    GroupShape<Sum> joined = shape_with(table);
    if (!pays_to_join(table.shape, joined)) {
      flush();
      joined = table.shape;
    }
    shape_ = joined;
    least_.resize(shape_.columns, kFar<Sum>);
    most_.resize(shape_.columns, 0);
    moves_.clear();
    for (uint32_t from = 0; from < table.hubs.size(); ++from) {
      if (table.least[from] == kFar<Sum>) continue;
      const uint32_t to = columns_.find_or_add(table.hubs[from]);
      least_[to] = std::min(least_[to], table.least[from]);
      most_[to] = std::max(most_[to], table.most[from]);
      moves_.emplace_back(from, to);
    }
    for (const auto& row : table.rows) {
      entries_.push_back(row.entry);
      const size_t start = rows_.items.size();
      rows_.items.resize(start + shape_.columns);
      Sum* const lengths = rows_.items.data() + start;
      std::fill_n(lengths, shape_.columns, kFar<Sum>);
      for (const auto& [from, to] : moves_) lengths[to] = table.lengths[row.start + from];
      rows_.close();
    }
  }

  void flush() {
    if (entries_.empty()) return;
    LabelAddress address{0, 0, shape_.bits(), static_cast<uint32_t>(shape_.columns)};
    const size_t row_bytes = entries_.size() * address.row_bytes();
    bytes_.resize(row_bytes + most_label_bytes<Sum>(shape_.columns));
    for (size_t row = 0; row < entries_.size() && address.bits != 0; ++row) {
      pack_row(rows_[row], address.bits, bytes_.data() + row * address.row_bytes());
    }
    shared_.clear();
    for (const Vertex hub : columns_.hubs()) shared_.push_back({hub, least_[shared_.size()]});
    const size_t label_bytes =
        pack_label<Sum>(shared_, writer_.vertex_bytes(), bytes_.data() + row_bytes).bytes().size();
    address.offset =
        writer_.stream(Stream::kDistances).append(bytes_.data(), row_bytes + label_bytes) +
        row_bytes;
    for (size_t row = 0; row < entries_.size(); ++row) {
      address.row = entries_.size() - 1 - row;
      writer_.stream(Stream::kDirectory).put(entries_[row], address);
    }
    columns_.clear();
    least_.clear();
    most_.clear();
    entries_.clear();
    rows_.items.clear();
    rows_.starts.resize(1);
    shape_ = {};
  }

 private:
  GroupShape<Sum> shape_with(const LabelTable<Sum>& table) const {
    GroupShape<Sum> joined{shape_.rows + table.shape.rows, shape_.columns,
                           std::max(shape_.longest, table.shape.longest),
                           std::max(shape_.greatest_excess, table.shape.greatest_excess)};
    for (size_t from = 0; from < table.hubs.size(); ++from) {
      if (table.least[from] == kFar<Sum>) continue;
      const uint32_t to = columns_.find(table.hubs[from]);
      if (to == HubColumns::kNone) {
        ++joined.columns;
        continue;
      }
      const Sum excess =
          std::max(most_[to], table.most[from]) - std::min(least_[to], table.least[from]);
      joined.greatest_excess = std::max(joined.greatest_excess, excess);
    }
    return joined;
  }

  bool pays_to_join(const GroupShape<Sum>& added, const GroupShape<Sum>& joined) const {
    // A row and its label should mostly lie in one chunk.
    constexpr size_t kMostBytes = kChunkBytes / 2;
    const uint32_t hub_bytes = writer_.vertex_bytes();
    return joined.is_possible() &&
           joined.bytes(hub_bytes) <=
               std::min(kMostBytes, shape_.bytes(hub_bytes) + added.bytes(hub_bytes));
  }

  // A row lacks the columns that came after it. This writes up to a word past its end.
  void pack_row(std::span<const Sum> lengths, uint32_t bits, uint8_t* out) const {
    const uint64_t lacking = lacking_excess(bits);
    const Sum* const least = least_.data();
    uint64_t word = 0;
    uint32_t filled = 0;
    const auto put = [&](uint64_t excess) {
      word |= excess << filled;
      filled += bits;
      std::memcpy(out, &word, sizeof(word));
      out += filled / 8;
      word >>= filled & ~7U;
      filled %= 8;
    };
    for (size_t column = 0; column < lengths.size(); ++column) {
      const uint64_t is_far = static_cast<uint64_t>(lengths[column] / kFar<Sum>);
      put((static_cast<uint64_t>(lengths[column] - least[column]) | -is_far) & lacking);
    }
    for (size_t column = lengths.size(); column < shape_.columns; ++column) put(lacking);
  }

  ResultWriter& writer_;
  GroupShape<Sum> shape_;
  HubColumns columns_;
  std::vector<Sum> least_;
  std::vector<Sum> most_;
  std::vector<uint64_t> entries_;
  Lists<Sum> rows_;
  std::vector<std::pair<uint32_t, uint32_t>> moves_;
  std::vector<HubLength<Sum>> shared_;
  Array<uint8_t> bytes_;
};

}  // namespace apsp2
