#pragma once

#include "postgres/bridge/text.h"

namespace apsp2::pg {

struct IdType {
  Oid type = InvalidOid;
  int32 typmod = -1;
  Oid collation = InvalidOid;

  bool operator==(const IdType&) const = default;
  // As a column definition gives it.
  std::string sql() const;
};

// The type that holds both ends of an edge. It has a b-tree ordering.
IdType common_id_type(const IdType& source, const IdType& target);

// Negative, zero or positive.
int compare_ids(const IdType& type, Datum left, Datum right);
inline bool are_equal_ids(const IdType& type, Datum left, Datum right) {
  return compare_ids(type, left, right) == 0;
}

bool is_integer_type(Oid type);
inline int64 integer_in(Datum datum, Oid type) {
  if (type == INT8OID) return DatumGetInt64(datum);
  return type == INT4OID ? DatumGetInt32(datum) : DatumGetInt16(datum);
}
// `value` is any integer's datum, all of which are the same 64 bits.
bool fits_integer_type(Datum value, Oid type);

}  // namespace apsp2::pg
