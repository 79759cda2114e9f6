// Finds the vertices or the distances that compare in some way with a value. PostgreSQL's own
// operators decide, so that types, casts and collations mean what they would on a table.
#pragma once

#include "postgres/scan/executor/evaluator.h"

namespace apsp2::pg {

struct ValueScale : std::less<> {
  static constexpr Cut kFirst = 0;
  static constexpr Cut kLast = kNoValue;
};

class Comparison : Pinned {
 public:
  Comparison(const Condition& condition, Evaluator& evaluator);

  // Under a condition that is hashed, only these vertices are looked at. It is all of them at
  // first.
  void look_among(const Ids& candidates);

  // Appends the vertices that equal the value.
  void find_equal(Datum value, Vertices& vertices, std::vector<Vertex>& out) {
    if (!is_integer_) return find_other(value, vertices, out);
    const Vertex position = vertices.position_of(integer_in(value, condition_.right_type));
    if (position != kNoVertex) out.push_back(position);
  }
  // The id of those, if the value tells it. A Datum has an integer alike in every width.
  std::optional<Datum> equal_id(Datum value) const {
    if (!is_integer_) return std::nullopt;
    return Int64GetDatum(integer_in(value, condition_.right_type));
  }

  // The value is an array if the condition has a quantifier.
  Cuts ids_for(NullableDatum value, Vertices& vertices);
  Cuts values_for(NullableDatum value, Value greatest);

 private:
  struct Entry {
    Datum key;
    Vertex position;
    uint32_t next;
  };

  // The least number in the range that is not below the value, or else that is above it.
  std::optional<int64> first_number(Datum value, bool is_above, int64 least, int64 most);
  Cut first_id(Datum value, bool is_above, Vertices& vertices);
  void find_other(Datum value, Vertices& vertices, std::vector<Vertex>& out);
  void hash_keys(Vertices& vertices);
  // Without the NULLs. Empty if those settle it: nothing can pass.
  std::optional<std::vector<Datum>> elements_of(NullableDatum value) const;
  template <class Scale, class First>
  Cuts combine(std::span<const Datum> values, Scale scale, First first) const;

  const Condition& condition_;
  Evaluator& evaluator_;
  bool is_integer_;
  FmgrInfo cast_{};
  FmgrInfo order_{};

  ExprState* key_ = nullptr;
  FmgrInfo equal_{};
  FmgrInfo hashes_[2] = {};
  Ids candidates_;
  MemoryContext key_memory_ = nullptr;
  std::optional<FlatMap> first_entry_;
  std::vector<Entry> entries_;
};

}  // namespace apsp2::pg
