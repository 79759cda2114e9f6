// What the catalog says of a result that follows its edges.
//
// Much can change a table's rows, or what they mean, without firing a trigger: TRUNCATE, a
// partition that comes or goes, a trigger that was off for a while, a restore. All of it leaves new
// rows in the catalog. So a refresh seals the result with a fingerprint of those rows, and a read
// that finds another fingerprint goes to the edges themselves.
#pragma once

#include "postgres/bridge/error_context.h"
#include "postgres/follow/followed_rows.h"
#include "postgres/store/cache_validity.h"
#include "postgres/store/change_table.h"
#include "postgres/store/links.h"

namespace apsp2::pg {

class Following : Pinned {
 public:
  // Throws an error that says what to do, if changes are not being captured.
  Following(Oid result, Definition definition);

  // The catalog has changed since.
  bool is_void() const { return watch_.is_void(); }

  Oid result() const { return result_; }
  const Tables& tables() const { return tables_; }
  const Definition& definition() const { return definition_; }
  const FollowedRows& rows() const { return *rows_; }
  // The edge table and its partitions.
  std::span<const Oid> members() const { return members_; }
  const ChangeTable& changes() const { return *changes_; }
  // Where each of the rows' columns is among the copied ones.
  std::span<const size_t> captured_places() const { return captured_places_; }

  // For the time in which the owner's expressions run.
  [[nodiscard]] ErrorContext context() const {
    return ErrorContext("reading the edges that the apsp2 result " + sql_name(result_) +
                        " follows");
  }

  // By the active snapshot. `key` is that of the run record.
  bool is_sealed(int64 key) const;
  // It is sealed, and nothing is pending.
  bool is_up_to_date(int64 key) const;
  void seal(int64 key) const;

 private:
  void inspect();
  void inspect_capture();
  void add_to_fingerprint(uint64_t fact);
  void add_row(HeapTuple row);
  void add_cached_row(int cache, Oid object, int16 part = 0);

  CatalogWatch watch_;
  Oid result_;
  Tables tables_;
  Definition definition_;
  std::optional<FollowedRows> rows_;
  std::vector<Oid> members_;
  std::optional<ChangeTable> changes_;
  std::vector<size_t> captured_places_;
  uint64_t fingerprint_ = 0;
  // Snapshots differ on whether such a partition counts.
  bool is_detaching_ = false;
};

// The end of a hint, for a result whose edges are not where they were.
std::string how_to_name_edges_anew(Oid result);

}  // namespace apsp2::pg
