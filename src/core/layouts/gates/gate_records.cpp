#include "core/layouts/gates/gate_records.h"

#include <cstring>

#include "core/kernels/packing.h"

namespace apsp2 {

template <class Cell>
void BlockListsWriter<Cell>::Gathered::close() {
  // A record's size must fit its directory entry.
  constexpr size_t kMostItems = size_t{1} << 28;
  if (items.size() > kMostItems) throw std::bad_alloc();
  starts.push_back(items.size());
}

template <class Cell>
void BlockListsWriter<Cell>::add_gates(ListKind kind, const Gates<Cell>& gates) {
  Gathered& lists = gathered_[kind];
  for (uint32_t i = 0; i < gates.count; ++i) {
    lists.items.push_back({gates.pivots[i], gates.offsets[i]});
  }
  lists.close();
}

template <class Cell>
void BlockListsWriter<Cell>::add_local_pairs(std::span<const Reached> pairs) {
  Gathered& lists = gathered_[kLocalLists];
  lists.items.insert(lists.items.end(), pairs.begin(), pairs.end());
  lists.close();
}

template <class Cell>
void BlockListsWriter<Cell>::encode(Gathered& lists, const StoredPart& part, ListKind kind) {
  const size_t count = lists.items.size();
  lists.starts.resize(kBlock + 1, count);
  bytes_.assign(record_bytes(count, part, kind), 0);
  uint8_t* out = bytes_.data();
  const auto add = [&]<class T>(const T& value) {
    std::memcpy(out, &value, sizeof(T));
    out += sizeof(T);
  };
  for (const uint32_t start : lists.starts) add(start);
  for (const Reached& item : lists.items) add(static_cast<Cell>(item.distance));
  out = bytes_.data() + numbers_start(count, sizeof(Cell));
  for (const Reached& item : lists.items) add(static_cast<uint16_t>(item.vertex));
  if (has_high_bits(part, kind)) {
    for (const Reached& item : lists.items) add(static_cast<uint16_t>(item.vertex >> 16));
  }
  lists.starts.resize(1);
  lists.items.clear();
}

template <class Cell>
void BlockListsWriter<Cell>::put(ResultWriter& writer, const StoredPart& part, uint32_t block) {
  for (const ListKind kind : {kGateLists, kLocalLists, kInGateLists}) {
    if (gathered_[kind].starts.size() == 1) continue;
    encode(gathered_[kind], part, kind);
    writer.put_entry(record_entry(part, block, kind), bytes_, bytes_.size(), stream_of(kind));
  }
}

template <class Cell>
void PivotTable<Cell>::narrow(Distance greatest, const Workers& workers) {
  if (!may_narrow(greatest)) return;
  constexpr size_t kHalf = kBlock / 2;
  for (size_t line = 0; line < cells_.size() / kBlock; ++line) {
    workers.poll_at(line);
    const Cell* wide = &cells_[line * kBlock];
    Cell halves[kHalf];
    for (size_t i = 0; i < kHalf; ++i) halves[i] = wide[i] | wide[i + kHalf] << 4;
    std::ranges::copy(halves, &cells_[line * kHalf]);
  }
  shape_.bits = 4;
}

template <class Cell>
void PivotTable<Cell>::put_rows(ResultWriter& writer, const StoredPart& part, const void* rows,
                                uint32_t count) {
  const uint64_t offset = writer.stream(kPivotTables).append(rows, count * shape_.row_bytes());
  if (written_ == 0)
    writer.stream(Stream::kDirectory).put(part.start, DirectoryEntry{offset, shape_.bits});
  written_ += count;
}

template <class Cell>
void PivotTable<Cell>::put_filled(ResultWriter& writer, const StoredPart& part, uint32_t end) {
  Array<Cell> rows(kBlock * shape_.columns());
  Tile<Cell> columns;
  Tile<Cell> turned;
  while (written_ < std::min(end, pivots_)) {
    for (uint32_t block = 0; block < shape_.lines; ++block) {
      const uint32_t lines = block_size(pivots_, block);
      for (uint32_t line = 0; line < lines; ++line)
        std::copy_n(cells(block * kBlock + line) + written_, kBlock, columns.line(line));
      std::fill(columns.line(lines), columns.line(kBlock), 0);
      PackingKernels<Cell>::best().transpose(columns, turned);
      for (uint32_t line = 0; line < kBlock; ++line)
        std::copy_n(turned.line(line), kBlock, &rows[line * shape_.columns() + block * kBlock]);
    }
    put_rows(writer, part, rows.data(), block_size(pivots_, written_ / kBlock));
  }
}

template <class Cell>
void PivotTable<Cell>::put(ResultWriter& writer, const StoredPart& part) {
  put_rows(writer, part, row(written_), pivots_ - written_);
}

#define APSP2_INSTANTIATE(Cell)          \
  template class BlockListsWriter<Cell>; \
  template class PivotTable<Cell>;
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
