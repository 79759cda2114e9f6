#pragma once

#include "postgres/input/id_type.h"

namespace apsp2::pg {

struct Column {
  std::string name;
  IdType type;
};

// A table or a query that a user gave, read with the caller's rights.
class RowSource {
 public:
  // `argument` is the name under which it was given, for messages.
  RowSource(const char* argument, const std::string& text);

  const char* argument() const { return argument_; }
  // InvalidOid for a query.
  Oid table() const { return table_; }
  bool reads_temporary_table() const { return is_temporary_; }
  const std::vector<Column>& columns() const { return columns_; }
  // "\"trips\"", or "the edges query".
  std::string label() const;
  // "Its columns are a, b and c."
  std::string describe_columns() const;

  // Runs with the active snapshot, and fails if that writes.
  struct Wanted {
    size_t column;
    Oid type;
  };
  using Visit = std::function<void(const Datum* values, const bool* nulls)>;
  void read(const std::vector<Wanted>& columns, const Visit& visit) const;
  // The query that `read` runs.
  std::string select(const std::vector<Wanted>& columns) const;

 private:
  void describe(const std::string& query);

  const char* argument_;
  Oid table_ = InvalidOid;
  std::string from_item_;
  bool is_temporary_ = false;
  std::vector<Column> columns_;
};

}  // namespace apsp2::pg
