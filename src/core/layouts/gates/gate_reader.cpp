#include "core/layouts/gates/gate_reader.h"

#include <cstring>

namespace apsp2 {

GateReader::GateReader(StoredGraph& graph)
    : is_directed_(graph.metric().is_directed),
      directory_(graph.open(Stream::kDirectory)),
      tables_(graph.open(kPivotTables, 4)),
      gates_(graph.open(stream_of(kGateLists), 4)),
      local_pairs_(graph.open(stream_of(kLocalLists), 4)),
      local_blocks_(graph.open(kLocalBlocks)),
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
  tables_.read(row_start(pivot), row.bytes.get(), row.size);
  return row;
}

void GateReader::choose_cells(std::span<const Pivot> rows, std::span<const Pivot> columns) {
  words_.resize(columns.size());
  std::ranges::transform(columns, words_.begin(),
                         [shape = shape_](Pivot column) { return word_of(column, shape); });
  // So the waits for memory overlap.
  for (const Pivot pivot : rows) {
    if (!rows_.has(part_.first + pivot)) tables_.expect(row_start(pivot) + words_[0], 1);
  }
}

const uint8_t* GateReader::peek_at_row(Pivot pivot) {
  // Loading a row takes as long as several peeks, and pushes out another.
  constexpr uint8_t kPeeksWorthARow = 24;
  if (rows_.has(part_.first + pivot)) return row(pivot);
  peeks_.resize(std::max<size_t>(peeks_.size(), pivot_count(part_)));
  if (++peeks_[pivot] == kPeeksWorthARow) {
    peeks_[pivot] = 0;
    return row(pivot);
  }
  if (peeked_count_ == peeked_rows_.size()) peeked_rows_.emplace_back();
  Array<uint8_t>& cells = peeked_rows_[peeked_count_++];
  if (cells.size() < shape_.row_bytes()) cells.assign(shape_.row_bytes(), 0);
  tables_.peek_at_words(row_start(pivot), words_, cells.data());
  return cells.data();
}

bool GateReader::may_be_local(Vertex source, Vertex target) {
  if (local_blocks_.size() == 0) return true;
  const uint64_t start = record_entry(part_, source / kBlock, kLocalLists) * sizeof(LocalBlocks);
  return (local_blocks_.record<uint8_t>(start + LocalBlocks::byte_of(target / kBlock)) &
          LocalBlocks::bit_of(target / kBlock)) != 0;
}

Distance GateReader::peek_at_local_pair(Vertex source, Vertex target) {
  if (!may_be_local(source, target)) return kUnreachable;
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
  const uint64_t more = numbers_end(starts[kBlock], part_, kLocalLists);
  peeked_firsts_.resize(count + kListSlackBytes);
  peeked_more_.assign(count + kListSlackBytes, 0);
  const std::span<uint16_t> firsts(peeked_firsts_.data(), count);
  StreamReader::Wanted arrays[] = {
      {low_bits + first * sizeof(uint16_t),
       {reinterpret_cast<uint8_t*>(firsts.data()), firsts.size_bytes()}},
      {entry.offset + more + first, {peeked_more_.data(), count}}};
  local_pairs_.peek(std::span(arrays, entry.size > more ? 2 : 1));
  const auto find_run = GateKernels<uint8_t>::best().find_run;
  for (size_t at = 0; (at += find_run(firsts.subspan(at), &peeked_more_[at], target, 1)) < count;
       ++at) {
    uint16_t high = 0;
    if (has_high_bits(part_, kLocalLists))
      local_pairs_.peek(high_bits + (first + at) * sizeof(high), &high, sizeof(high));
    if (target - (Vertex{high} << 16 | firsts[at]) > peeked_more_[at]) continue;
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
  const uint64_t end = numbers_end(starts[kBlock], part_, kind);
  const bool has_runs = kind == kLocalLists && entry.size == end + starts[kBlock];
  // No list is longer than the part, which bounds the memory that damage can ask for.
  require_intact(descents == 0 && starts[kBlock] <= uint64_t{kBlock} * part_.size &&
                     (has_runs || entry.size == end),
                 "the lists of a block are inconsistent");
}

Piece GateReader::read_record(uint32_t block, ListKind kind) {
  const auto entry = directory_.record<DirectoryEntry>(record_entry(part_, block, kind));
  StreamReader& stream = kind == kLocalLists ? local_pairs_ : gates_;
  uint32_t starts[kBlock + 1];
  stream.read(entry.offset, starts, sizeof(starts));
  check_starts(starts, entry, kind);
  const uint32_t count = starts[kBlock];

  const uint64_t size = numbers_end(count, part_, kind) + (kind == kLocalLists ? count : 0);
  Piece record(size + kListSlackBytes, kCacheLineBytes);
  uint8_t* bytes = record.bytes.get();
  std::memcpy(bytes, starts, sizeof(starts));
  stream.read(entry.offset + sizeof(starts), bytes + sizeof(starts), entry.size - sizeof(starts));
  std::memset(bytes + entry.size, 0, record.size - entry.size);
  if (kind == kLocalLists) return record;
  const auto* pivots =
      reinterpret_cast<const Pivot*>(bytes + numbers_start(count, cell_bytes(part_.limit)));
  Pivot greatest = 0;
  for (const Pivot pivot : std::span(pivots, count)) greatest = std::max(greatest, pivot);
  require_intact(greatest < pivot_count(part_), "a gate leads to no pivot");
  return record;
}

}  // namespace apsp2
