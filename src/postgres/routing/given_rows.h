#pragma once

#include "postgres/input/row_source.h"

namespace apsp2::pg {

// A table or query whose columns have set meanings, as those of restrictions and points have.
class GivenRows {
 public:
  enum Kind : uint8_t { kInteger, kIntegers, kNumber, kVertex };
  struct Meaning {
    Kind kind;
    const char* name;
    const char* pgrouting_name = name;
  };

  GivenRows(const char* argument, const std::string& text) : source_(argument, text) {}

  const RowSource& source() const { return source_; }
  // Takes the columns by name. If there are no others, they may have any names, in this order.
  void choose(std::initializer_list<Meaning> meanings);
  // Errors call it by its own name, unless it is given another.
  void take(size_t column, Kind kind, const char* name = nullptr);
  // Here and below, columns count in the order in which they were taken.
  Oid type(size_t index) const { return wanted_[index].type; }

  class Row {
   public:
    Row(const GivenRows& rows, uint64_t number, const Datum* values, const bool* nulls)
        : rows_(rows), number_(number), values_(values), nulls_(nulls) {}

    uint64_t number() const { return number_; }
    bool is_null(size_t index) const { return nulls_[index]; }
    // These refuse NULL, and the last refuses NaN.
    Datum value(size_t index) const;
    int64 integer(size_t index) const { return DatumGetInt64(value(index)); }
    double real(size_t index) const;
    // "\"cost\" in row 3 of \"turns\" is negative"
    Error fault(size_t index, const std::string& what, const std::string& detail,
                const std::string& hint, int sqlstate = ERRCODE_INVALID_PARAMETER_VALUE) const;

   private:
    const GivenRows& rows_;
    uint64_t number_;
    const Datum* values_;
    const bool* nulls_;
  };
  // What `visit` takes from the current memory context lasts for that row.
  void read(const std::function<void(const Row&)>& visit) const;
  // "row 3 of \"turns\"". Rows count from 1.
  std::string describe_row(uint64_t number) const;

 private:
  std::optional<size_t> find(const Meaning& meaning) const;

  RowSource source_;
  std::vector<RowSource::Wanted> wanted_;
  std::vector<std::string> names_;
};

}  // namespace apsp2::pg
