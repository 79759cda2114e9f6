#include "postgres/store/run_record.h"

#include "core/base/errors.h"
#include "postgres/bridge/catalog.h"

namespace apsp2::pg {
namespace {

// The columns after format_version. They are read by name, so a release can add one that may be
// NULL. Format 1 has the same names.
template <class Record, class Visit>
void for_each_column(Record& run, Visit visit) {
  visit("key", run.key);
  for_each_argument(run, visit);
  visit("method_used", run.method_used);
  visit("vertex_count", run.vertex_count);
  visit("edge_count", run.edge_count);
  visit("fingerprint", run.fingerprint);
  visit("computed_at", run.computed_at);
  visit("stages", run.stages);
  visit("stage_seconds", run.stage_seconds);
  visit("stage_details", run.stage_details);
  visit("is_exact", run.is_exact);
}

// How a member is held in a column.
template <class T>
struct Stored {
  static constexpr Oid kType = sizeof(T) == sizeof(int64) ? INT8OID : INT4OID;
  static Field encode(T value) { return Int64GetDatum(value); }
  static T decode(Datum datum) { return static_cast<T>(datum); }
};

template <>
struct Stored<bool> {
  static constexpr Oid kType = BOOLOID;
  static Field encode(bool value) { return BoolGetDatum(value); }
  static bool decode(Datum datum) { return DatumGetBool(datum); }
};

template <>
struct Stored<double> {
  static constexpr Oid kType = FLOAT8OID;
  static constexpr Oid kArrayType = FLOAT8ARRAYOID;
  static Field encode(double value) { return Float8GetDatum(value); }
  static double decode(Datum datum) { return DatumGetFloat8(datum); }
};

template <>
struct Stored<RunRecord::Time> {
  static constexpr Oid kType = TIMESTAMPTZOID;
  static Field encode(RunRecord::Time time) { return TimestampTzGetDatum(time.value); }
  static RunRecord::Time decode(Datum datum) { return {DatumGetTimestampTz(datum)}; }
};

template <>
struct Stored<std::string> {
  static constexpr Oid kType = TEXTOID;
  static constexpr Oid kArrayType = TEXTARRAYOID;
  static Field encode(const std::string& text) { return to_text(text); }
  static std::string decode(Datum datum) { return from_text(datum); }
};

template <class T>
struct Stored<std::optional<T>> : Stored<T> {
  static Field encode(const std::optional<T>& value) {
    return value ? Stored<T>::encode(*value) : std::nullopt;
  }
};

template <class T>
constexpr bool kMayBeNull = false;
template <class T>
constexpr bool kMayBeNull<std::optional<T>> = true;

template <class T>
struct Stored<std::vector<T>> {
  static constexpr Oid kType = Stored<T>::kArrayType;

  static Field encode(const std::vector<T>& items) {
    ArrayBuildState* array = call(initArrayResult, Stored<T>::kType, CurrentMemoryContext, false);
    for (const T& item : items) {
      call(accumArrayResult, array, Stored<T>::encode(item).value_or(0), false, Stored<T>::kType,
           CurrentMemoryContext);
    }
    return call(makeArrayResult, array, CurrentMemoryContext);
  }

  static std::vector<T> decode(Datum datum) {
    require_intact(!call([&] { return array_contains_nulls(DatumGetArrayTypeP(datum)); }),
                   "its run record holds a NULL");
    std::vector<T> items;
    for (const Datum item : array_items(datum, Stored<T>::kType)) {
      items.push_back(Stored<T>::decode(item));
    }
    return items;
  }
};

std::vector<Oid> column_types(Oid table) {
  const OpenRelation opened(table);
  std::vector<Oid> types(opened->rd_att->natts);
  for (size_t i = 0; i < types.size(); ++i) types[i] = TupleDescAttr(opened->rd_att, i)->atttypid;
  return types;
}

// Read apart from the rest, which another version may have changed.
int32 stored_version(Oid table) {
  TableScan scan(TableShape::checked(table, {INT4OID}));
  require_intact(scan.next(), "its run record is missing");
  return DatumGetInt32(scan.value(0));
}

}  // namespace

std::string RunRecord::columns() {
  std::string sql = "format_version integer";
  const RunRecord blank;
  for_each_column(blank, [&]<class T>(const char* name, const T&) {
    sql += sentence(", ", name, ' ', sql_type(Stored<T>::kType));
  });
  return sql;
}

RunRecord RunRecord::read(Oid table) {
  if (const int32 version = stored_version(table);
      version < kOldestFormatVersion || version > kFormatVersion) {
    throw UnknownFeature(sentence("format version ", version));
  }
  const TableShape shape{table, column_types(table)};
  TableScan scan(shape);
  require_intact(scan.next(), "its run record is missing");
  RunRecord run;
  for_each_column(run, [&]<class T>(const char* name, T& member) {
    const int column = call(get_attnum, table, name) - 1;
    if (kMayBeNull<T> && (column < 0 || scan.is_null(column))) return;
    require_intact(column >= 0 && shape.types[column] == Stored<T>::kType,
                   "its run record lacks a column");
    member = Stored<T>::decode(scan.value(column));
  });
  require_intact(!scan.next() && run.stages.size() == run.stage_seconds.size() &&
                     run.stages.size() == run.stage_details.size(),
                 "its run record is inconsistent");
  if (const std::optional<Error> fault = run.options.fault()) {
    throw DamagedResult("its run record holds a wrong argument: " + fault->message);
  }
  return run;
}

void RunRecord::write(Oid table, Loading loading) const {
  std::vector<Field> fields{Int32GetDatum(kFormatVersion)};
  std::vector<Oid> types{INT4OID};
  for_each_column(*this, [&]<class T>(const char*, const T& member) {
    fields.push_back(Stored<T>::encode(member));
    types.push_back(Stored<T>::kType);
  });
  TableLoader loader(TableShape::checked(table, types), loading);
  loader.add(fields);
  loader.finish();
}

std::optional<Definition> find_definition(Oid run_table) {
  try {
    Definition definition = RunRecord::read(run_table);
    definition.follows = is_following(run_table);
    return definition;
  } catch (const DamagedResult&) {
    return Definition::from_link(run_table);
  }
}

const Method* RunRecord::promise() const {
  if (const Method* method = method_named(method_used))
    return is_exact.value_or(false) ? kExact : method;
  throw DamagedResult("its run record names an unknown method");
}

}  // namespace apsp2::pg
