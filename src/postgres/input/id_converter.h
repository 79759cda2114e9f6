#pragma once

#include "postgres/input/id_type.h"

namespace apsp2::pg {

// Takes an id from one type to another by way of its text, so that no cast can round it.
// New values go into the current memory context.
class IdConverter {
 public:
  IdConverter(Oid from, Oid to, int32 typmod = -1);

  Oid from() const { return from_; }
  // Empty where the other type has no such value.
  std::optional<Datum> try_convert(Datum id) const;

 private:
  Datum convert(Datum id) const;

  Oid from_;
  Oid to_;
  int32 typmod_;
  bool is_identity_;
  bool between_integers_;
  bool drops_zero_fraction_;
  bool drops_padding_;
  bool may_round_;
  bool fails_cleanly_;
  Oid output_ = InvalidOid;
  Oid input_ = InvalidOid;
  Oid input_parameter_ = InvalidOid;
};

}  // namespace apsp2::pg
