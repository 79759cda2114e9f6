#pragma once

#include "postgres/input/id_converter.h"

namespace apsp2::pg {

// Brings the ids of `vertices` or `sources` to the type of the edges' ids, with their values whole.
class ListedIds {
 public:
  ListedIds(const IdType& given, const IdType& wanted, const char* argument);

  // Widens `id_type` where it is too narrow for the id, as integer or varchar(3) may be.
  Datum admit(Datum id, IdType& id_type) const;

 private:
  const char* argument_;
  Oid given_base_;
  Oid wanted_base_;
  bool is_same_type_;
  IdConverter to_base_;
  IdConverter to_wanted_;
};

}  // namespace apsp2::pg
