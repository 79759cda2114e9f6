#include "postgres/input/arc_reader.h"

#include <cmath>

#include "postgres/bridge/catalog.h"
#include "postgres/input/numbers.h"

namespace apsp2::pg {
namespace {

Oid base_type(const Column& column) {
  return call(getBaseType, column.type.type);
}

size_t typed_column(const RowSource& edges, const char* argument, const std::string& name,
                    bool (*fits)(Oid), const char* wanted) {
  const size_t index = named_column(edges, argument, name);
  const Column& column = edges.columns()[index];
  if (fits(base_type(column))) return index;
  throw Error{
      ERRCODE_DATATYPE_MISMATCH, sentence(argument, " must name a column of ", wanted),
      sentence(in_quotes(column.name), " is of type ", call(format_type_be, column.type.type), '.'),
      "Pass a query that works the number out, or casts it."};
}

bool looks_like_cost(const Column& column) {
  const std::string name = simplified(column.name);
  if (name == "cost" || name == "weight") return true;
  if (!is_number_type(base_type(column)) || name.ends_with("id") || name.ends_with("center"))
    return false;
  const auto starts = [&](const char* word) { return name.starts_with(word); };
  const auto equals = [&](const char* word) { return name == word; };
  return std::ranges::any_of(
             std::array{"cost", "weight", "length", "distance", "travel", "duration"}, starts) ||
         std::ranges::any_of(std::array{"len", "dist", "km", "miles", "meters", "metres", "minutes",
                                        "seconds", "price", "latency"},
                             equals);
}

bool looks_like_direction(const Column& column) {
  const std::string name = simplified(column.name);
  return std::ranges::any_of(std::array{"oneway", "isoneway", "twoway", "directed", "isdirected",
                                        "direction", "bidirectional"},
                             [&](const char* word) { return name == word; });
}

bool looks_like_reverse_cost(const Column& column) {
  const std::string name = simplified(column.name);
  return name.starts_with("reversecost") || name == "rcost";
}

}  // namespace

Cost cost_from(Oid type, Datum value) {
  const Cost cost = number_in(value, type);
  if (type == NUMERICOID && cost == kNoCost &&
      !call([&] { return numeric_is_inf(DatumGetNumeric(value)); })) {
    return get_float8_nan();
  }
  // Adding zero turns -0 into 0.
  return cost < 0 ? kNoCost : cost + 0.0;
}

ArcReader::ArcReader(const Options& options, const RowSource& edges, Oid id_type)
    : edges_(edges), id_type_(id_type) {
  const auto add_cost = [&](const char* argument, const OptionalText& name) {
    if (!name) return;
    const size_t column = typed_column(edges, argument, *name, is_number_type, "numbers");
    columns_.push_back({column, type_to_read_number(base_type(edges.columns()[column]))});
  };
  add_cost("cost_column", options.cost_column);
  add_cost("reverse_cost_column", options.reverse_cost_column);
  cost_columns_ = columns_.size();
  if (!options.id_column) return;
  columns_.push_back(
      {typed_column(edges, "id_column", *options.id_column, is_integer_type, "integers"), INT8OID});
  has_ids_ = true;
}

std::string ArcReader::describe(const RowName& name) const {
  Oid output = InvalidOid;
  bool is_varlena = false;
  call(getTypeOutputInfo, id_type_, &output, &is_varlena);
  const auto shown = [&](Datum id) { return in_quotes(call(OidOutputFunctionCall, output, id)); };
  return sentence("row ", name.row, " (", name.id ? sentence("id ", *name.id, ", ") : "", "from ",
                  shown(name.source), " to ", shown(name.target), ')');
}

Cost ArcReader::cost_in(size_t column, Datum value, const RowName& name) const {
  const Oid type = columns_[column].type;
  if (type == NUMERICOID) scratch_.reset();
  const auto in_scratch = scratch_.use();
  if (const Cost cost = cost_from(type, value); !std::isnan(cost)) return cost;
  const bool overflows =
      type == NUMERICOID && !call([&] { return numeric_is_nan(DatumGetNumeric(value)); });
  throw Error{
      overflows ? ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE : ERRCODE_INVALID_PARAMETER_VALUE,
      sentence("the cost in ", describe(name), " of ", edges_.label(), " is ",
               overflows ? "too large" : "NaN"),
      "It is in the column " + in_quotes(edges_.columns()[columns_[column].column].name) + '.',
      "Correct it. NULL, a negative cost or infinity means that there is no such way."};
}

void ArcReader::add(uint64_t row, Datum source, Datum target, const Datum* values,
                    const bool* nulls) {
  RowName name{row, source, target};
  Edge ends{2 * batch_rows_, 2 * batch_rows_ + 1};
  ++batch_rows_;
  if (has_ids_ && nulls[cost_columns_]) {
    throw Error{ERRCODE_NULL_VALUE_NOT_ALLOWED,
                "the edge id in " + describe(name) + " of " + edges_.label() + " is NULL",
                "Routes name each edge by its id.", "Give the row an id, or leave id_column out."};
  }
  if (has_ids_) name.id = DatumGetInt64(values[cost_columns_]);
  const int64 id = name.id.value_or(0);
  if (cost_columns_ == 0) return arcs_.push_back({ends.from, ends.to, 1, id});

  const size_t before = arcs_.size();
  for (size_t column = 0; column < cost_columns_; ++column, std::swap(ends.from, ends.to)) {
    const Cost cost = nulls[column] ? kNoCost : cost_in(column, values[column], name);
    if (cost == kNoCost) continue;
    arcs_.push_back({ends.from, ends.to, cost, id, column == 1});
    if (source == target) continue;
    if (cost > 0 && cost < least_.cost) least_ = {cost, name};
    if (cost > greatest_.cost) greatest_ = {cost, name};
  }
  if (arcs_.size() == before) ++closed_rows_;
}

void ArcReader::number_ends(std::span<const Edge> rows) {
  const auto number = [&](Vertex end) {
    return end % 2 == 0 ? rows[end / 2].from : rows[end / 2].to;
  };
  for (Arc& arc : std::span(arcs_).subspan(numbered_arcs_)) {
    arc.from = number(arc.from);
    arc.to = number(arc.to);
  }
  numbered_arcs_ = arcs_.size();
  batch_rows_ = 0;
}

void ArcReader::mention_closed_rows() const {
  if (closed_rows_ == 0) return;
  notice(counted(closed_rows_, "row gives", "rows give") + " no arc",
         "A negative, NULL or infinite cost means that there is no such way. The ends are still "
         "vertices.");
}

Error ArcReader::costs_out_of_range() const {
  return {ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
          "the costs of " + edges_.label() + " are too large or too far apart to add up",
          "They go from " + shortest_text(least_.cost) + " in " + describe(least_.where) + " to " +
              shortest_text(greatest_.cost) + " in " + describe(greatest_.where) + '.',
          "Mark a closed way with NULL, a negative cost or infinity, and round tiny costs."};
}

void mention_unused_columns(const Options& options, const RowSource& edges, Ends ends) {
  const auto first_that = [&](bool (*looks_so)(const Column&)) -> OptionalText {
    for (size_t i = 0; i < edges.columns().size(); ++i) {
      const Column& column = edges.columns()[i];
      if (i != ends.source && i != ends.target && column.name != options.cost_column &&
          looks_so(column))
        return column.name;
    }
    return std::nullopt;
  };
  const auto mention = [](const char* why, const std::string& column, const std::string& hint) {
    notice(sentence(why, ", so the column ", in_quotes(column), " is ignored"), "", hint);
  };
  const OptionalText cost = options.cost_column ? std::nullopt : first_that(looks_like_cost);
  if (cost) {
    mention("distances count hops", *cost,
            "To use it, give cost_column => " + sql_literal(*cost) + '.');
  }
  if (options.directed || options.reverse_cost_column) return;
  if (const OptionalText reverse = first_that(looks_like_reverse_cost)) {
    mention(
        "every edge leads both ways alike", *reverse,
        "To use it, give reverse_cost_column => " + sql_literal(*reverse) + " beside cost_column.");
  } else if (const OptionalText direction = first_that(looks_like_direction)) {
    mention("every edge leads both ways", *direction,
            "Give directed => true, with a second row or a reverse_cost_column for each way back.");
  }
}

}  // namespace apsp2::pg
