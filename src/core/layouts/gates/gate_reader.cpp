#include "core/layouts/gates/gate_reader.h"

#include <cstring>

namespace apsp2 {

GateReader::GateReader(StoredGraph& graph)
    : is_directed_(graph.metric().is_directed),
      directory_(graph.open(Stream::kDirectory)),
      tables_(graph.open(kPivotTables, 4)),
      gates_(graph.open(stream_of(kGateLists), 4)),
      local_pairs_(graph.open(stream_of(kLocalLists), 4)),
      rows_(graph.cache(), 4 * kBlock),
      blocks_(graph.cache(), kListStartsBytes),
      local_starts_(graph.cache(), kListStartsBytes) {}

void GateReader::open(const StoredPart& part) {
  const auto entry = directory_.record<DirectoryEntry>(part.start);
  const uint32_t cell_bits = 8 * cell_bytes(part.limit);
  require_intact(entry.size == cell_bits || (entry.size == 4 && cell_bits == 8),
                 "a table of pivots has an impossible width");
  const TableShape shape{block_count(pivot_count(part)), entry.size};
  require_intact(entry.offset <= tables_.size() &&
                     pivot_count(part) * shape.row_bytes() <= tables_.size() - entry.offset,
                 "a table of pivots is cut short");
  part_ = part;
  table_offset_ = entry.offset;
  shape_ = shape;
}

Piece GateReader::read_row(Pivot pivot) {
  Piece row(shape_.row_bytes(), kCacheLineBytes);
  tables_.read(table_offset_ + pivot * row.size, row.bytes.get(), row.size);
  return row;
}

const uint8_t* GateReader::peek_at_row(Pivot pivot, std::span<const Pivot> columns) {
  // Loading a row takes as long as several peeks, and pushes out another.
  constexpr uint8_t kPeeksWorthARow = 24;
  peeks_.resize(std::max<size_t>(peeks_.size(), pivot_count(part_)));
  if (rows_.has(part_.first + pivot) || ++peeks_[pivot] == kPeeksWorthARow) {
    peeks_[pivot] = 0;
    release_rows();
    return row(pivot);
  }
  words_.clear();
  for (const Pivot column : columns) words_.push_back(word_of(column, shape_));
  std::ranges::sort(words_);
  if (peeked_row_.size() < shape_.row_bytes()) peeked_row_.assign(shape_.row_bytes(), 0);
  tables_.peek_at_words(table_offset_ + pivot * shape_.row_bytes(), words_, peeked_row_.data());
  return peeked_row_.data();
}

Distance GateReader::peek_at_local_pair(Vertex source, Vertex target) {
  const uint64_t index = record_entry(part_, source / kBlock, kLocalLists);
  const auto entry = directory_.record<DirectoryEntry>(index);
  local_starts_.release();
  const auto* starts = reinterpret_cast<const uint32_t*>(local_starts_.get(index, 0, [&] {
    Piece piece(kListStartsBytes);
    local_pairs_.peek(entry.offset, piece.bytes.get(), piece.size);
    check_starts(reinterpret_cast<const uint32_t*>(piece.bytes.get()), entry, kLocalLists);
    return piece;
  }));
  const uint64_t first = starts[source % kBlock];
  const uint64_t count = starts[source % kBlock + 1] - first;
  const uint32_t cell_size = cell_bytes(part_.limit);
  const uint64_t low_bits = entry.offset + numbers_start(starts[kBlock], cell_size);
  const uint64_t high_bits = low_bits + starts[kBlock] * sizeof(uint16_t);
  peeked_numbers_.resize(count + kListSlackBytes);
  const std::span<uint16_t> numbers(peeked_numbers_.data(), count);
  local_pairs_.peek(low_bits + first * sizeof(uint16_t), numbers.data(), numbers.size_bytes());
  const auto find = GateKernels<uint8_t>::best().find;
  for (size_t at = 0; (at += find(numbers.subspan(at), target, UINT16_MAX)) < count; ++at) {
    uint16_t high = 0;
    if (has_high_bits(part_, kLocalLists))
      local_pairs_.peek(high_bits + (first + at) * sizeof(high), &high, sizeof(high));
    if (high != target >> 16) continue;
    Distance distance = 0;
    local_pairs_.peek(entry.offset + kListStartsBytes + (first + at) * cell_size, &distance,
                      cell_size);
    return distance;
  }
  return kUnreachable;
}

void GateReader::check_starts(const uint32_t* starts, const DirectoryEntry& entry,
                              ListKind kind) const {
  uint32_t descents = 0;
  for (uint32_t i = 0; i < kBlock; ++i) descents += starts[i] > starts[i + 1] ? 1 : 0;
  // No list is longer than the part, which bounds the memory that damage can ask for.
  require_intact(descents == 0 && starts[kBlock] <= uint64_t{kBlock} * part_.size &&
                     record_bytes(starts[kBlock], part_, kind) == entry.size,
                 "the lists of a block are inconsistent");
}

Piece GateReader::read_record(uint32_t block, ListKind kind) {
  const auto entry = directory_.record<DirectoryEntry>(record_entry(part_, block, kind));
  StreamReader& stream = kind == kLocalLists ? local_pairs_ : gates_;
  uint32_t starts[kBlock + 1];
  stream.read(entry.offset, starts, sizeof(starts));
  check_starts(starts, entry, kind);
  const uint32_t count = starts[kBlock];

  Piece record(entry.size + kListSlackBytes, kCacheLineBytes);
  uint8_t* bytes = record.bytes.get();
  std::memcpy(bytes, starts, sizeof(starts));
  stream.read(entry.offset + sizeof(starts), bytes + sizeof(starts), entry.size - sizeof(starts));
  std::memset(bytes + entry.size, 0, kListSlackBytes);
  if (kind == kLocalLists) return record;
  const auto* pivots =
      reinterpret_cast<const Pivot*>(bytes + numbers_start(count, cell_bytes(part_.limit)));
  Pivot greatest = 0;
  for (const Pivot pivot : std::span(pivots, count)) greatest = std::max(greatest, pivot);
  require_intact(greatest < pivot_count(part_), "a gate leads to no pivot");
  return record;
}

}  // namespace apsp2
