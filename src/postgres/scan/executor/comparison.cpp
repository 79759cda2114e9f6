#include "postgres/scan/executor/comparison.h"

#include <numeric>

#include "postgres/input/id_type.h"

namespace apsp2::pg {

Comparison::Comparison(const Condition& condition, Evaluator& evaluator)
    : condition_(condition),
      evaluator_(evaluator),
      is_integer_(condition.kind == Condition::kNumber && is_integer_type(condition.left_type)),
      candidates_(make_ids({IdScale::kFirst, IdScale::kLast})) {
  const bool may_hash = call([&] {
    if (condition.kind == Condition::kNumber) {
      if (condition.cast != InvalidOid) fmgr_info(condition.cast, &cast_);
      fmgr_info(get_opfamily_proc(condition.family, condition.left_type, condition.right_type,
                                  BTORDER_PROC),
                &order_);
    }
    if (is_integer_ || condition.column == kDistance) return false;
    const Oid equal = condition.kind == Condition::kHashed
                          ? condition.op
                          : get_opfamily_member(condition.family, condition.left_type,
                                                condition.right_type, BTEqualStrategyNumber);
    if (!can_hash(equal, condition.key, condition.collation)) return false;
    RegProcedure hashes[2] = {};
    get_op_hash_functions(equal, &hashes[0], &hashes[1]);
    fmgr_info(get_opcode(equal), &equal_);
    for (int side = 0; side < 2; ++side) fmgr_info(hashes[side], &hashes_[side]);
    return true;
  });
  if (may_hash) key_ = evaluator.prepare(condition.key);
}

std::optional<int64> Comparison::first_number(Datum value, bool is_above, int64 least, int64 most) {
  return call([&]() -> std::optional<int64> {
    const auto passes = [&](int64 number) {
      Datum key = Int64GetDatum(number);
      if (cast_.fn_addr != nullptr) key = FunctionCall1(&cast_, key);
      return DatumGetInt32(FunctionCall2(&order_, key, value)) >= (is_above ? 1 : 0);
    };
    if (!passes(most)) return std::nullopt;
    while (least < most) {
      const int64 middle = std::midpoint(least, most);
      if (passes(middle)) {
        most = middle;
      } else {
        least = middle + 1;
      }
    }
    return least;
  });
}

Cut Comparison::first_id(Datum value, bool is_above, Vertices& vertices) {
  if (condition_.kind == Condition::kIndexed) {
    const StrategyNumber strategy =
        is_above ? BTGreaterStrategyNumber : BTGreaterEqualStrategyNumber;
    return IdScale::before(vertices.first({strategy, condition_.right_type, value}));
  }
  const int64 most = INT64_MAX >> (64 - 8 * call(get_typlen, vertices.base_type()));
  const std::optional<int64> number = first_number(value, is_above, -most - 1, most);
  if (!number) return IdScale::kLast;
  return IdScale::before(
      vertices.first({BTGreaterEqualStrategyNumber, INT8OID, Int64GetDatum(*number)}));
}

void Comparison::look_among(const Ids& candidates) {
  if (condition_.kind != Condition::kHashed || candidates->cuts() == candidates_->cuts()) return;
  candidates_ = candidates;
  first_entry_.reset();
}

void Comparison::hash_keys(Vertices& vertices) {
  if (key_memory_ == nullptr) key_memory_ = evaluator_.new_memory();
  MemoryContextReset(key_memory_);
  const Override in_memory(CurrentMemoryContext, key_memory_);
  const TypeCacheEntry* type = call(lookup_type_cache, exprType(as_node(condition_.key)), 0);
  FlatMap first_entry;
  entries_.clear();
  const auto add = [&](Vertex position) {
    check_interrupts();
    const NullableDatum key =
        evaluator_.value_at(key_, condition_.column, vertices.id_at(position));
    if (key.isnull) return;
    const Datum hash = call(FunctionCall1Coll, &hashes_[0], condition_.collation, key.value);
    const uint32_t index = entries_.size();
    entries_.push_back(
        {call(datumCopy, key.value, type->typbyval, type->typlen), position, FlatMap::kAbsent});
    const uint32_t first = first_entry.find_or_add(DatumGetUInt32(hash), index, check_interrupts);
    if (first != index) entries_[index].next = std::exchange(entries_[first].next, index);
  };
  const Positions wanted = candidates_->positions(vertices);
  vertices.expect(wanted.listed ? 0 : vertices.count());
  for (Vertex position = wanted.from(0); position < vertices.count();
       position = wanted.from(position + 1)) {
    add(position);
  }
  first_entry_ = std::move(first_entry);
}

void Comparison::find_other(Datum value, Vertices& vertices, std::vector<Vertex>& out) {
  const auto in_scratch = evaluator_.scratch();
  if (key_ != nullptr && (condition_.kind == Condition::kHashed || vertices.expect(1))) {
    if (!first_entry_) hash_keys(vertices);
    const Datum hash = call(FunctionCall1Coll, &hashes_[1], condition_.collation, value);
    for (uint32_t at = first_entry_->find(DatumGetUInt32(hash)); at != FlatMap::kAbsent;
         at = entries_[at].next) {
      if (DatumGetBool(
              call(FunctionCall2Coll, &equal_, condition_.collation, entries_[at].key, value)))
        out.push_back(entries_[at].position);
    }
  } else if (condition_.kind == Condition::kIndexed) {
    vertices.walk({{BTEqualStrategyNumber, condition_.right_type, value}}, false,
                  [&](Vertex position) {
                    out.push_back(position);
                    return true;
                  });
  } else {
    // Several large integers can be one float.
    IdWalk walk(
        make_ids(cuts_between(first_id(value, false, vertices), first_id(value, true, vertices))),
        false, vertices);
    for (std::span<const Vertex> some; !(some = walk.next()).empty();)
      out.insert(out.end(), some.begin(), some.end());
  }
}

std::optional<std::vector<Datum>> Comparison::elements_of(NullableDatum value) const {
  if (value.isnull) return std::nullopt;
  if (condition_.quantifier == Condition::kOne) return std::vector{value.value};
  Datum* values = nullptr;
  bool* is_null = nullptr;
  int count = 0;
  call([&] {
    ArrayType* array = DatumGetArrayTypeP(value.value);
    const TypeCacheEntry* type = lookup_type_cache(ARR_ELEMTYPE(array), 0);
    deconstruct_array(array, type->type_id, type->typlen, type->typbyval, type->typalign, &values,
                      &is_null, &count);
  });
  std::vector<Datum> elements;
  for (int i = 0; i < count; ++i) {
    if (is_null[i] && condition_.quantifier == Condition::kEachOf) return std::nullopt;
    if (!is_null[i]) elements.push_back(values[i]);
  }
  return elements;
}

// `first(value, is_above)` is the cut before all that is not below the value, or that is above it.
template <class Scale, class First>
Cuts Comparison::combine(std::span<const Datum> values, Scale scale, First first) const {
  const bool needs_each = condition_.quantifier == Condition::kEachOf;
  if (values.empty()) return needs_each ? Cuts{Scale::kFirst, Scale::kLast} : Cuts{};
  if (values.size() > 1) {
    const Cuts left = combine(values.first(values.size() / 2), scale, first);
    const Cuts right = combine(values.subspan(values.size() / 2), scale, first);
    return needs_each ? intersection(left, right, scale) : union_of(left, right, scale);
  }
  check_interrupts();
  // Each set of orders, or else its complement, is one range that has nothing below the value.
  const bool is_turned = (condition_.orders & kBelow) != 0;
  const Orders orders = is_turned ? kAnyOrder & ~condition_.orders : condition_.orders;
  const Cuts cuts = cuts_between(first(values[0], (orders & kSame) == 0),
                                 (orders & kAbove) != 0 ? Scale::kLast : first(values[0], true));
  return is_turned ? complement<Scale>(cuts) : cuts;
}

Cuts Comparison::ids_for(NullableDatum value, Vertices& vertices) {
  const auto in_scratch = evaluator_.scratch();
  const std::optional<std::vector<Datum>> values = elements_of(value);
  if (!values) return {};
  const bool is_in = condition_.orders == kSame && condition_.quantifier != Condition::kEachOf;
  const bool is_not_in =
      condition_.orders == (kBelow | kAbove) && condition_.quantifier != Condition::kAnyOf;
  if (!is_in && !is_not_in) {
    return combine(*values, IdScale{&vertices},
                   [&](Datum one, bool is_above) { return first_id(one, is_above, vertices); });
  }
  std::vector<Vertex> equal;
  for (const Datum one : *values) {
    check_interrupts();
    find_equal(one, vertices, equal);
  }
  Cuts cuts = cuts_around(std::move(equal), vertices);
  return is_in ? cuts : complement<IdScale>(std::move(cuts));
}

Cuts Comparison::values_for(NullableDatum value, Value greatest) {
  const auto in_scratch = evaluator_.scratch();
  const std::optional<std::vector<Datum>> values = elements_of(value);
  if (!values) return {};
  return combine(*values, ValueScale{}, [&](Datum one, bool is_above) {
    return first_number(one, is_above, 0, greatest).value_or(ValueScale::kLast);
  });
}

}  // namespace apsp2::pg
