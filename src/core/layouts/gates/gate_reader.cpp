#include "core/layouts/gates/gate_reader.h"

#include <cstring>

namespace apsp2 {
namespace {

constexpr size_t kCacheLine = 64;

}  // namespace

GateReader::GateReader(StoredGraph& graph)
    : is_directed_(graph.metric().is_directed),
      directory_(graph.open(Stream::kDirectory)),
      tables_(graph.open(kPivotTables, 4)),
      gates_(graph.open(stream_of(kGateLists), 4)),
      local_pairs_(graph.open(stream_of(kLocalLists), 4)),
      rows_(graph.cache(), 4 * kBlock),
      blocks_(graph.cache(), kListStartsBytes) {}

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
  Piece row(shape_.row_bytes(), kCacheLine);
  tables_.read(table_offset_ + pivot * row.size, row.bytes.get(), row.size);
  return row;
}

Piece GateReader::read_record(uint32_t block, ListKind kind) {
  const auto entry = directory_.record<DirectoryEntry>(record_entry(part_, block, kind));
  StreamReader& stream = kind == kLocalLists ? local_pairs_ : gates_;
  uint32_t starts[kBlock + 1];
  stream.read(entry.offset, starts, sizeof(starts));
  uint32_t descents = 0;
  for (uint32_t i = 0; i < kBlock; ++i) descents += starts[i] > starts[i + 1] ? 1 : 0;
  // No list is longer than the part, which bounds the memory that damage can ask for.
  const uint32_t count = starts[kBlock];
  require_intact(descents == 0 && count <= uint64_t{kBlock} * part_.size &&
                     record_bytes(count, part_, kind) == entry.size,
                 "the lists of a block are inconsistent");

  Piece record(entry.size + kListSlackBytes, kCacheLine);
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
