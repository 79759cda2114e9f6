#include "postgres/store/blocks.h"

#include "core/base/errors.h"
#include "core/format/result_writer.h"
#include "postgres/bridge/text.h"
#include "postgres/store/checked_blocks.h"
#include "postgres/store/checksum.h"

namespace apsp2::pg {
namespace {

constexpr int64 kHeaderBlock = -1;
constexpr int kChunkBits = 40;
constexpr size_t kChunksPerFlush = kFlushBytes / kChunkBytes;
constexpr size_t kPrefixBytes = VARHDRSZ + sizeof(pg_crc32c);
constexpr size_t kRowBytes = kPrefixBytes + kChunkBytes;

struct Header {
  int64 key;
  int64 format_version;
};

int64 block_number(Stream stream, uint64_t chunk) {
  return static_cast<int64>(uint64_t{static_cast<uint8_t>(stream)} << kChunkBits | chunk);
}

TableShape block_table(Oid table) {
  return TableShape::checked(table, {INT8OID, BYTEAOID});
}

}  // namespace

BlockWriter::BlockWriter(Oid table, int64 key, Loading loading)
    : BlockWriter(block_table(table), key, loading) {}

BlockWriter::BlockWriter(const TableShape& table, int64 key, Loading loading)
    : key_(key),
      loader_(table, loading, IndexShape::checked(table, {0}).index),
      rows_(kBatchRows * kRowBytes) {
  const Header header{key, kFormatVersion};
  add(kHeaderBlock, {reinterpret_cast<const uint8_t*>(&header), sizeof(header)});
}

void BlockWriter::add(int64 block, std::span<const uint8_t> bytes) {
  uint8_t* row = &rows_[waiting_ * kRowBytes];
  const pg_crc32c sum = block_checksum(key_, block, bytes);
  SET_VARSIZE(row, kPrefixBytes + bytes.size());
  std::memcpy(row + VARHDRSZ, &sum, sizeof(sum));
  std::memcpy(row + kPrefixBytes, bytes.data(), bytes.size());
  loader_.add({Int64GetDatum(block), PointerGetDatum(row)});
  bytes_written_ += bytes.size();
  if (++waiting_ < kBatchRows) return;
  loader_.flush();
  waiting_ = 0;
}

void BlockWriter::write(const Chunks& chunks) {
  const std::span<const uint8_t> bytes = chunks.bytes;
  for (size_t at = 0; at < bytes.size(); at += kChunkBytes) {
    add(block_number(chunks.stream, chunks.first_chunk + at / kChunkBytes),
        bytes.subspan(at, std::min(kChunkBytes, bytes.size() - at)));
  }
}

BlockReader::BlockReader(Oid table, int64 key)
    : key_(key),
      table_(block_table(table)),
      index_(IndexShape::checked(table_, {0})),
      pages_(TableScan(table_).page_count()) {
  Header header{};
  PageGuesses first_page;
  const bool found = read(kHeaderBlock, 0, sizeof(header), first_page, [&](const uint8_t* bytes) {
    std::memcpy(&header, bytes, sizeof(header));
  });
  // One answer for every failure, since the caller may have no right to this table.
  require_intact(found && header.key == key,
                 "its block table has no header that matches its run record");
  format_version_ = static_cast<int32>(header.format_version);
}

BlockNumber BlockReader::PageGuesses::page_of(uint64_t chunk) const {
  const uint64_t flush = chunk / kChunksPerFlush;
  return chunk + (flush < shifts_.size() && shifts_[flush] != 0 ? shifts_[flush] : shift_);
}

void BlockReader::PageGuesses::learn(uint64_t chunk, BlockNumber page) {
  const uint64_t flush = chunk / kChunksPerFlush;
  if (flush >= shifts_.size()) shifts_.resize(flush + 1);
  shifts_[flush] = shift_ = page - chunk;
}

bool BlockReader::read(int64 block, uint64_t chunk, size_t size, PageGuesses& guesses,
                       const Visit& visit) {
  if (const BlockNumber page = guesses.page_of(chunk); page < pages_) {
    TableScan guess(table_);
    if (guess.find_first_on(page) && !guess.is_null(0) && DatumGetInt64(guess.value(0)) == block)
      return read_row(guess, block, size, visit);
  }
  TableScan search(table_, index_);
  if (!search.find({Int64GetDatum(block)})) return false;
  if (chunk < pages_) guesses.learn(chunk, search.page());
  return read_row(search, block, size, visit);
}

bool BlockReader::read_row(const TableScan& row, int64 block, size_t size, const Visit& visit) {
  if (row.is_null(1)) return false;
  if (call(toast_raw_datum_size, row.value(1)) != kPrefixBytes + size) return false;
  auto* stored = reinterpret_cast<varlena*>(DatumGetPointer(row.value(1)));
  varlena* plain = call(pg_detoast_datum_packed, stored);
  const Finally release([&] {
    if (plain != stored) pfree(plain);
  });
  pg_crc32c sum = 0;
  std::memcpy(&sum, VARDATA_ANY(plain), sizeof(sum));
  const auto* bytes = reinterpret_cast<const uint8_t*>(VARDATA_ANY(plain)) + sizeof(sum);
  const CheckedBlock found{bytes, CheckedBlock::mark_of(key_, block, sum, row)};
  CheckedBlock& checked = CheckedBlock::in_place_of(key_, block);
  if (checked != found && sum != block_checksum(key_, block, {bytes, size})) return false;
  if (size == kChunkBytes && !VARATT_IS_EXTENDED(stored)) checked = found;
  visit(bytes);
  return true;
}

const uint8_t* BlockReader::last_place(Stream stream, uint64_t chunk) const {
  const uint8_t* bytes = CheckedBlock::in_place_of(key_, block_number(stream, chunk)).bytes;
  if (bytes == nullptr) return nullptr;
  // The headers of the page and of its one row.
  prefetch(bytes - (BLCKSZ - kChunkBytes));
  prefetch(bytes - 1);
  return bytes;
}

void BlockReader::show(Stream stream, uint64_t chunk, size_t size, const Visit& visit) {
  check_interrupts();
  PageGuesses& guesses = guesses_[static_cast<size_t>(stream)];
  if (chunk >> kChunkBits == 0 && read(block_number(stream, chunk), chunk, size, guesses, visit))
    return;
  throw DamagedResult(
      sentence("block ", block_number(stream, chunk), " is missing or has changed"));
}

void BlockReader::fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) {
  show(stream, chunk, out.size(),
       [out](const uint8_t* bytes) { std::memcpy(out.data(), bytes, out.size()); });
}

}  // namespace apsp2::pg
