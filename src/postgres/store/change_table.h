// The table of a following result in which its edges' changes wait. docs/storage.md has its rows.
#pragma once

#include "postgres/bridge/table_scan.h"
#include "postgres/input/row_source.h"

namespace apsp2::pg {

// A transaction's id, with its epoch.
using Stamp = int64;

// Holds no resource of PostgreSQL's between calls, and never runs code that its owner wrote.
class ChangeTable {
 public:
  // The copied columns of the edge table follow these.
  enum Column : uint8_t { kStamp, kCommand, kSign, kNumber, kNote, kOwnColumns };

  // The column definitions.
  static std::string columns(std::span<const pg::Column> captured);
  // Throws DamagedResult.
  explicit ChangeTable(Oid table);

  Oid oid() const { return table_; }
  // Of the copied columns, and of any that its owner has added.
  std::span<const Oid> captured_types() const { return std::span(types_).subspan(kOwnColumns); }

  // A row that came has the sign 1, and one that went -1. A sign of 0 says that rows have changed
  // unseen. Does nothing if the table has been dropped, altered or given to another role.
  void append(int16 sign, std::span<const NullableDatum> captured) const;

  struct Range {
    Stamp first = 1;
    Stamp last = PG_INT64_MAX;
    int64 first_command = 0;
  };
  using Visit = std::function<bool(HeapTuple row, TupleDesc columns)>;
  // Stops when `visit` returns false, and tells whether it never did.
  bool scan(const Range& range, Snapshot snapshot, const Visit& visit) const;
  int64 count_pending(Snapshot snapshot, int64 most = PG_INT64_MAX) const;

  // The seal says that the stored result and the pending rows together give the edges. It holds for
  // one fingerprint, and not in a copy of its row, such as a restored one.
  void seal(uint64_t fingerprint) const;
  bool is_sealed(uint64_t fingerprint, Snapshot snapshot) const;

  struct Failure {
    int64 count;
    TimestampTz retry_at;
    std::string message;
  };
  // Of the refreshes in the background. The message is read only under an MVCC snapshot.
  std::optional<Failure> last_failure(Snapshot snapshot) const;
  void record(const Failure& failure) const;

 private:
  void insert(std::initializer_list<NullableDatum> own,
              std::span<const NullableDatum> captured = {}) const;

  Oid table_;
  Oid owner_;
  std::vector<Oid> types_;
};

}  // namespace apsp2::pg
