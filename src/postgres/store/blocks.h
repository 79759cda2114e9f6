// The block table: a row for each chunk of the streams, and a header. docs/storage.md gives the
// bytes.
#pragma once

#include "core/format/chunks.h"
#include "postgres/bridge/table_loader.h"
#include "postgres/settings/settings.h"

namespace apsp2::pg {

class BlockWriter : Pinned {
 public:
  static constexpr size_t kBatchRows = 32;

  BlockWriter(Oid table, int64 key, Loading loading);

  void write(const Chunks& chunks);
  void finish() { loader_.finish(); }
  uint64_t bytes_written() const { return bytes_written_; }

 private:
  BlockWriter(const TableShape& table, int64 key, Loading loading);
  void add(int64 block, std::span<const uint8_t> bytes);

  int64 key_;
  TableLoader loader_;
  Array<uint8_t> rows_;
  size_t waiting_ = 0;
  uint64_t bytes_written_ = 0;
};

// A source of chunks whose readers can be cancelled, and keep to the connection's settings.
template <class Source>
class InBackend : public Source {
 public:
  void poll() override { check_interrupts(); }
  size_t cache_bytes() const override {
    return std::max(kLeastCacheBytes, work_mem * size_t{1024});
  }
  uint64_t memory_limit() const override { return current_limits().memory_bytes; }
};

// Holds no resource of PostgreSQL's between calls.
class BlockReader : public InBackend<ChunkSource> {
 public:
  // Throws unless the key is the table's own.
  BlockReader(Oid table, int64 key);

  int32 format_version() const { return format_version_; }
  void fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) override;
  const uint8_t* last_place(Stream stream, uint64_t chunk) const override;
  void show(Stream stream, uint64_t chunk, size_t size,
            const std::function<void(const uint8_t*)>& visit) override;

 private:
  using Visit = std::function<void(const uint8_t*)>;

  // Unless the table has been edited, the chunks that were flushed together lie on consecutive
  // pages, and often the whole stream does. Each search of the index tells where.
  class PageGuesses {
   public:
    BlockNumber page_of(uint64_t chunk) const;
    void learn(uint64_t chunk, BlockNumber page);

   private:
    // A page less its chunk's number: the latest, and that of each flush or 0.
    BlockNumber shift_ = 0;
    std::vector<BlockNumber> shifts_;
  };

  bool read(int64 block, uint64_t chunk, size_t size, PageGuesses& guesses, const Visit& visit);
  bool read_row(const TableScan& row, int64 block, size_t size, const Visit& visit);

  int64 key_;
  TableShape table_;
  IndexShape index_;
  BlockNumber pages_;
  int32 format_version_ = 0;
  PageGuesses guesses_[kStreamTags];
};

}  // namespace apsp2::pg
