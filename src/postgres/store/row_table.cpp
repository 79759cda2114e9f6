#include "postgres/store/row_table.h"

#include "postgres/bridge/checked_loader.h"
#include "postgres/bridge/statements.h"

namespace apsp2::pg {
namespace {

// The columns before it are those of End.
constexpr int kDistanceColumn = 2;

TableShape row_table(Oid table, Oid id_type, ArcKind kind) {
  return TableShape::checked(table, {id_type, id_type, distance_type(kind).oid},
                             TableShape::kAnyMethod);
}

Vertex target_of(const Pair& pair) {
  return pair.ends[kTarget];
}

// `by_target` is all kNoValue, before and after.
void sort_row(std::vector<Pair>& row, std::vector<Value>& by_target) {
  // Sweeping a cell costs a small part of what sorting an item does.
  constexpr size_t kCellsPerItem = 16;
  if (row.size() * kCellsPerItem < by_target.size()) {
    std::ranges::sort(row, {}, target_of);
    return;
  }
  for (const Pair& pair : row) by_target[target_of(pair)] = pair.value;
  auto next = row.begin();
  for (Vertex v = 0; v < by_target.size(); ++v) {
    if (by_target[v] == kNoValue) continue;
    next->ends[kTarget] = v;
    next++->value = std::exchange(by_target[v], kNoValue);
  }
}

// In the order of the ids, which leaves the primary key nothing to sort.
template <class Loader>
void load(const TableShape& table, const IdTable& ids, const Arrangement& arrangement,
          Distances& distances, const std::function<void(double)>& on_share) {
  Array<Vertex> position_of(ids.size());
  for (Vertex position = 0; position < ids.size(); ++position) {
    position_of[arrangement.vertex_at[position]] = position;
  }
  Loader loader(table);
  std::vector<Pair> row;
  std::vector<Value> by_target(ids.size(), kNoValue);
  for (Vertex source = 0; source < ids.size(); ++source) {
    check_interrupts();
    distances.row(position_of[source], row);
    for (Pair& pair : row) pair.ends[kTarget] = arrangement.vertex_at[target_of(pair)];
    sort_row(row, by_target);
    for (const Pair& pair : row) {
      loader.add({ids[source], ids[target_of(pair)], Int64GetDatum(pair.value)});
    }
    on_share(static_cast<double>(source) / ids.size());
  }
  loader.finish();
}

}  // namespace

RowTable::RowTable(Oid table, const VertexTable& vertices, StoredGraph& graph)
    : Distances(graph),
      vertices_(vertices),
      table_(row_table(table, vertices.id_type(), graph.metric())),
      index_(IndexShape::checked(table_, {kSource, kTarget})) {}

void RowTable::create(const std::string& sql_name, const ResultShape& shape) {
  execute(sentence("CREATE TABLE ", sql_name, " (source ", shape.id_type.sql(), ", target ",
                   shape.id_type.sql(), ", distance ", sql_type(distance_type(shape.kind).oid),
                   " NOT NULL, PRIMARY KEY (source, target)) USING heap"));
}

void RowTable::add_indexes(Oid table, const ResultShape& shape) {
  const TableShape rows = row_table(table, shape.id_type.type, shape.kind);
  const std::string name = sql_name(table);
  const auto column = [&](int index) {
    return sql_identifier(call(get_attname, table, static_cast<AttrNumber>(index + 1), false));
  };
  if (!IndexShape::find(rows, {kSource, kTarget})) {
    const std::string pair = sentence(" (", column(kSource), ", ", column(kTarget), ')');
    const std::vector<Oid> indexes = indexes_of(table);
    const bool has_other_key = std::ranges::any_of(
        indexes, [](Oid index) { return OpenRelation(index)->rd_index->indisprimary; });
    execute(has_other_key ? "CREATE INDEX ON " + name + pair
                          : "ALTER TABLE " + name + " ADD PRIMARY KEY" + pair);
  }
  if (!shape.kind.is_undirected_hops() && !IndexShape::find(rows, {kTarget})) {
    execute("CREATE INDEX ON " + name + " (" + column(kTarget) + ')');
  }
}

void RowTable::fill(Oid table, const ResultShape& shape, const IdTable& ids,
                    const Arrangement& arrangement, Distances& distances,
                    const std::function<void(double)>& on_share) {
  const TableShape rows = row_table(table, shape.id_type.type, shape.kind);
  const auto loading = CheckedLoader::is_needed(rows) ? load<CheckedLoader> : load<TableLoader>;
  loading(rows, ids, arrangement, distances, on_share);
}

Value RowTable::value_in(const TableScan& scan) const {
  const Value stored = DatumGetInt64(scan.value(kDistanceColumn));
  const Value value = stored == value_of(-0.0) ? 0 : stored;
  require_intact(value >= 0 && value < kNoValue, "one of its distances is negative or no number");
  return value;
}

Value RowTable::between_ids(Datum source, Datum target) const {
  TableScan scan(table_, index_);
  return scan.find({source, target}) ? value_in(scan) : kNoValue;
}

Value RowTable::between(Vertex source, Vertex target) {
  const Arena scratch;
  const auto in_scratch = scratch.use();
  VertexTable::Finder finder(vertices_);
  return between_ids(finder.id_at(source), finder.id_at(target));
}

void RowTable::read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) {
  const Arena scratch;
  const auto in_scratch = scratch.use();
  VertexTable::Finder finder(vertices_);
  const Datum id = finder.id_at(vertex);
  const size_t first = out.size();
  const auto add = [&](Vertex other, Value value) {
    if (range.holds(value)) out.push_back(pair_with(end, vertex, other, value));
  };
  if (end == kSource) {
    TableScan scan(table_, {index_.index, 1});
    for (scan.seek({id}); scan.next();) {
      add(finder.position_of(scan.value(kTarget)).value_or(kNoVertex), value_in(scan));
    }
  } else {
    vertices_.for_each(
        [&](const VertexTable::Row& row) { add(row.position, between_ids(row.id, id)); });
  }
  std::ranges::sort(std::span(out).subspan(first), {},
                    [&](const Pair& pair) { return pair.ends[other_end(end)]; });
}

void RowTable::values_from(Datum source, Vertex position, std::vector<Pair>& out) const {
  out.clear();
  bool is_own_row_left = between_ids(source, source) == 0;
  TableScan scan(table_, {index_.index, 1});
  for (scan.seek({source}); scan.next();) {
    const Value value = value_in(scan);
    const bool is_own = value == 0 && std::exchange(is_own_row_left, false);
    out.push_back({{position, is_own ? position : kNoVertex}, value});
  }
}

void RowTable::for_each_value(const std::function<void(Value)>& visit) const {
  for (TableScan scan(table_); scan.next();) visit(value_in(scan));
}

}  // namespace apsp2::pg
