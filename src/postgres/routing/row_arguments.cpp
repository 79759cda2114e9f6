#include "postgres/routing/row_arguments.h"

#include "postgres/routing/array_items.h"

namespace apsp2::pg {
namespace {

// A vector keeps room for growing, and holds its old items too while it grows.
constexpr uint64_t kGrowth = 3;

std::string it_is(double number) {
  return "It is " + shortest_text(number) + '.';
}

}  // namespace

std::vector<Restriction> read_restrictions(const std::string& text, MemoryClaim& claim) {
  enum : uint8_t { kPath, kCost };
  GivenRows rows("restrictions", text);
  rows.choose({{GivenRows::kIntegers, "path"}, {GivenRows::kNumber, "cost"}});
  std::vector<Restriction> restrictions;
  rows.read([&](const GivenRows::Row& row) {
    const ArrayItems path(row.value(kPath));
    if (path.size() == 0 || path.has_nulls()) {
      throw row.fault(kPath, path.size() == 0 ? "is empty" : "holds a NULL",
                      "A restriction is one or more edges in a row.", "List the ids of its edges.");
    }
    const Cost cost = row.is_null(kCost) ? kNoCost : row.real(kCost);
    if (cost < 0) {
      throw row.fault(kCost, "is negative", it_is(cost),
                      "Give a penalty of 0 or more. NULL or infinity forbids the path.");
    }
    claim.add(kGrowth * sizeof(Restriction) + (path.size() + 2) * sizeof(int64_t));
    restrictions.push_back({path.integers(), cost});
  });
  return restrictions;
}

GivenCarry::GivenCarry(const std::string& text, MemoryClaim& claim) : rows_("carry", text) {
  constexpr uint64_t kBytesInMap = 80;
  const RowSource& source = rows_.source();
  if (source.columns().size() < 2) {
    throw Error{ERRCODE_UNDEFINED_COLUMN, source.label() + " has too few columns",
                source.describe_columns(), "Give carry an edge id, and then one or more numbers."};
  }
  const size_t width = carry_.width = source.columns().size() - 1;
  rows_.take(0, GivenRows::kInteger);
  for (size_t column = 1; column <= width; ++column) rows_.take(column, GivenRows::kNumber);
  std::vector<double>& values = carry_.values;
  rows_.read([&](const GivenRows::Row& row) {
    const size_t count = carry_.rows.size();
    if (count >= kMaxVertices * uint64_t{4}) throw std::bad_alloc();
    claim.add(kBytesInMap + kGrowth * width * sizeof(double));
    const size_t place = carry_.rows.find_or_add(row.integer(0), count, check_interrupts);
    for (size_t column = 0; column < width; ++column) {
      const double value = row.real(column + 1);
      if (place == count) values.push_back(value);
      if (values[place * width + column] == value) continue;
      throw row.fault(column + 1, "differs from an earlier row",
                      sentence("Both are of edge ", row.integer(0), '.'),
                      "Give each edge one row.");
    }
  });
}

Error GivenCarry::lacks(const NothingToCarry& missing) const {
  return {ERRCODE_INVALID_PARAMETER_VALUE,
          sentence(rows_.source().label(), " has no row for edge ", missing.edge),
          "One of the routes takes that edge.", "Give carry a row for every edge."};
}

GivenPoints::GivenPoints(const char* argument, const std::string& text, MemoryClaim& claim)
    : rows_(argument, text) {
  enum : uint8_t { kId, kEdge, kFraction };
  rows_.choose({{GivenRows::kInteger, "id", "pid"},
                {GivenRows::kInteger, "edge", "edge_id"},
                {GivenRows::kNumber, "fraction"}});
  rows_.read([&](const GivenRows::Row& row) {
    const int64 id = row.integer(kId);
    const Point point{row.integer(kEdge), row.real(kFraction)};
    if (point.fraction < 0 || point.fraction > 1) {
      throw row.fault(
          kFraction, "is out of range",
          sentence("It is ", shortest_text(point.fraction), ", for the point ", id, '.'),
          "Give a number from 0 at the edge's source to 1 at its target.");
    }
    claim.add(kGrowth * sizeof(Named));
    named_.push_back({id, row.number(), point});
  });
  uint64_t steps = 0;
  std::ranges::sort(named_, [&](const Named& a, const Named& b) {
    if (++steps % 65536 == 0) check_interrupts();
    return std::pair(a.id, a.row) < std::pair(b.id, b.row);
  });
  const auto twice = std::ranges::adjacent_find(named_, [](const Named& a, const Named& b) {
    return a.id == b.id && (a.point.edge != b.point.edge || a.point.fraction != b.point.fraction);
  });
  if (twice == named_.end()) return;
  throw Error{ERRCODE_INVALID_PARAMETER_VALUE,
              sentence("the point ", twice->id, " in ", rows_.describe_row(twice[1].row),
                       " is in two places"),
              sentence("Row ", twice->row, " has the same id."), "Give each place its own id."};
}

std::vector<Point> GivenPoints::points() const {
  std::vector<Point> points(named_.size());
  std::ranges::transform(named_, points.begin(), &Named::point);
  return points;
}

Error GivenPoints::stray(size_t index, bool has_several_edges) const {
  const auto& [id, row, point] = named_[index];
  const std::string which = sentence("the point ", id, " in ", rows_.describe_row(row));
  if (has_several_edges) {
    return {ERRCODE_INVALID_PARAMETER_VALUE, which + " could be on several edges",
            sentence("Rows with different sources or targets have the id ", point.edge, '.'),
            "Compute the result with an id_column that tells the rows apart."};
  }
  return {ERRCODE_INVALID_PARAMETER_VALUE, which + " is on an unknown edge",
          sentence("The result has no edge ", point.edge, " that is open in either direction."),
          "Move the point to another edge, or refresh the result if the edge is new."};
}

// The same ids come again and again, so each is looked up once, afterwards.
std::vector<Trip> read_demand(const std::string& text, RoutingCall& result) {
  enum : uint8_t { kFrom, kTo, kAmount };
  constexpr uint64_t kBytesPerId = 112;
  GivenRows rows("demand", text);
  rows.choose({{GivenRows::kVertex, "source"},
               {GivenRows::kVertex, "target"},
               {GivenRows::kNumber, "amount"}});
  IdTable sources(rows.type(kFrom));
  IdTable targets(rows.type(kTo));
  MemoryClaim for_ids = result->graph().claim();
  std::vector<Trip> trips;
  rows.read([&](const GivenRows::Row& row) {
    const double amount = row.real(kAmount);
    if (amount < 0 || amount == kNoCost)
      throw row.fault(kAmount, "is out of range", it_is(amount),
                      "Give a finite amount of 0 or more.");
    if (amount == 0 || row.is_null(kFrom) || row.is_null(kTo)) return;
    if (std::max(sources.size(), targets.size()) >= kMaxVertices) throw std::bad_alloc();
    result.claim().add(kGrowth * sizeof(Trip));
    trips.push_back({sources.number(row.value(kFrom)), targets.number(row.value(kTo)), amount});
    for_ids.set((uint64_t{sources.size()} + targets.size()) * kBytesPerId + sources.stored_bytes() +
                targets.stored_bytes());
  });
  const std::vector<Vertex> source_at = result.positions(sources, rows.type(kFrom));
  const std::vector<Vertex> target_at = result.positions(targets, rows.type(kTo));
  for (Trip& trip : trips) trip = {source_at[trip.source], target_at[trip.target], trip.amount};
  std::erase_if(
      trips, [](const Trip& trip) { return trip.source == kNoVertex || trip.target == kNoVertex; });
  return trips;
}

}  // namespace apsp2::pg
