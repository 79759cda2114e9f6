#include "postgres/input/id_type.h"

#include "postgres/bridge/catalog.h"

namespace apsp2::pg {
namespace {

static_assert(sizeof(Datum) == sizeof(int64), "apsp2 needs a 64-bit server");

constexpr const char* kCastThem =
    "Pass a query that casts them, as in apsp2_compute('SELECT a::text, b::text FROM t').";

std::string type_name(Oid type) {
  return call(format_type_be, type);
}

Oid common_type(Oid source, Oid target) {
  if (source == target) return source;
  const Oid common = call([&] {
    if (getBaseType(source) != getBaseType(target) && TypeCategory(source) == TYPCATEGORY_STRING &&
        TypeCategory(target) == TYPCATEGORY_STRING) {
      return Oid{TEXTOID};
    }
    List* ends = lappend(lappend(NIL, makeNullConst(source, -1, InvalidOid)),
                         makeNullConst(target, -1, InvalidOid));
    const Oid chosen = select_common_type(nullptr, ends, nullptr, nullptr);
    return chosen != InvalidOid && verify_common_type(chosen, ends) ? chosen : InvalidOid;
  });
  if (common != InvalidOid) return common;
  throw Error{ERRCODE_DATATYPE_MISMATCH, "the edge's ends have types that cannot be compared",
              "They are " + type_name(source) + " and " + type_name(target) + '.', kCastThem};
}

Oid common_collation(Oid source, Oid target) {
  const auto is_plain = [](Oid collation) {
    return collation == InvalidOid || collation == DEFAULT_COLLATION_OID;
  };
  if (is_plain(source)) return is_plain(target) ? DEFAULT_COLLATION_OID : target;
  if (is_plain(target) || source == target) return source;
  // Deterministic collations agree on which ids are equal.
  if (call(get_collation_isdeterministic, source) && call(get_collation_isdeterministic, target)) {
    return source;
  }
  throw Error{ERRCODE_COLLATION_MISMATCH, "the edge's ends have collations that disagree",
              "They are " + in_quotes(call(get_collation_name, source)) + " and " +
                  in_quotes(call(get_collation_name, target)) + '.',
              "Pass a query that gives both the same COLLATE clause."};
}

}  // namespace

std::string IdType::sql() const {
  if (collation == InvalidOid) return sql_type(type, typmod);
  const ObjectAddress address{CollationRelationId, collation, 0};
  return sql_type(type, typmod) + " COLLATE " + call(getObjectIdentity, &address, false);
}

IdType common_id_type(const IdType& source, const IdType& target) {
  IdType id{common_type(source.type, target.type)};
  if (source.type == target.type && source.typmod == target.typmod) id.typmod = source.typmod;
  if (call(type_is_collatable, id.type)) {
    id.collation = common_collation(source.collation, target.collation);
  }
  const bool is_pseudo = call(get_typtype, id.type) == TYPTYPE_PSEUDO;
  if (is_pseudo || call(lookup_type_cache, id.type, TYPECACHE_LT_OPR)->lt_opr == InvalidOid) {
    throw Error{is_pseudo ? ERRCODE_DATATYPE_MISMATCH : ERRCODE_UNDEFINED_FUNCTION,
                "ids cannot be of type " + type_name(id.type),
                is_pseudo ? "A table cannot hold that type." : "That type has no b-tree ordering.",
                kCastThem};
  }
  return id;
}

int compare_ids(const IdType& type, Datum left, Datum right) {
  return call([&] {
    FmgrInfo* compare = &lookup_type_cache(type.type, TYPECACHE_CMP_PROC_FINFO)->cmp_proc_finfo;
    return DatumGetInt32(FunctionCall2Coll(compare, type.collation, left, right));
  });
}

bool is_integer_type(Oid type) {
  return type == INT2OID || type == INT4OID || type == INT8OID;
}

bool fits_integer_type(Datum value, Oid type) {
  const int64 number = DatumGetInt64(value);
  if (type == INT2OID) return std::in_range<int16>(number);
  return type == INT8OID || std::in_range<int32>(number);
}

}  // namespace apsp2::pg
