// The functions that plan routes under a call's rules. None is strict: an optional argument that is
// NULL has its default, and another gives no rows.
#include "core/routing/itinerary.h"
#include "core/routing/service_areas.h"
#include "postgres/input/reals.h"
#include "postgres/routing/array_items.h"
#include "postgres/routing/row_arguments.h"

namespace apsp2::pg {
namespace {

using Restrictions = RoutingCall::Restrictions;

bool lacks_any_of_first(int count, FunctionCallInfo fcinfo) {
  return std::ranges::any_of(std::span(fcinfo->args, count), &NullableDatum::isnull);
}

std::optional<uint64_t> count_argument(const char* name, Arguments& arguments) {
  const std::optional<int32> count = arguments.integer<int32>();
  require_range(name, count, 1, PG_INT32_MAX);
  return count;
}

// Without its stops.
Journey journey_arguments(Arguments& arguments) {
  Journey journey;
  journey.routes = count_argument("routes", arguments).value_or(1);
  journey.max_overlap = undo_real_cast(arguments.number().value_or(1));
  journey.allows_direct = arguments.boolean().value_or(true);
  journey.allows_u_turns = arguments.boolean().value_or(true);
  if (journey.max_overlap >= 0 && journey.max_overlap <= 1) return journey;
  throw Error{ERRCODE_INVALID_PARAMETER_VALUE, "max_overlap is out of range",
              "It is " + shortest_text(journey.max_overlap) + '.', "Give a number from 0 to 1."};
}

void check_journey(const RoutingCall& result, const Journey& journey, size_t stops) {
  if (stops < 2) {
    throw Error{ERRCODE_INVALID_PARAMETER_VALUE, "there are too few stops",
                "The array has " + counted(stops, "item", "items") + '.', "Give two or more."};
  }
  if (journey.routes > 1 && (stops > 2 || result.has_restrictions())) {
    throw Error{
        ERRCODE_INVALID_PARAMETER_VALUE,
        sentence("routes must be 1 with ", stops > 2 ? "more than two stops" : "restrictions"),
        sentence("It is ", journey.routes, '.'),
        "Ask for further routes between two stops, and without restrictions."};
  }
  if (journey.routes > 1) result.require_parallel_edges("routes");
  if (stops > 2 && !journey.allows_u_turns) result.require_parallel_edges("u_turns");
}

// Gives out the rows of one route after another.
class ItineraryRows {
 public:
  ItineraryRows(RoutingCall& result, const Scale& scale, RowSet& rows)
      : result_(result),
        scale_(scale),
        rows_(rows),
        shown_(result, rows, 3),
        ids_are_copies_(!call(get_typbyval, result->vertices().id_type())) {}

  void add_route(std::span<const Route> legs) {
    ++route_;
    leg_ = 0;
    total_ = 0;
    for (const Route& leg : legs) {
      ++leg_;
      for (size_t step = 0; step <= leg.ways.size(); ++step)
        add_step(step, leg.vertex_at(step), step < leg.ways.size() ? &leg.ways[step] : nullptr);
    }
  }

 private:
  void add_step(size_t step, Vertex vertex, const Way* way) {
    const Datum id = result_.finder().id_at(vertex);
    rows_.add({Int32GetDatum(route_), Int32GetDatum(leg_), Int32GetDatum(static_cast<int32>(step)),
               shown_(id), way != nullptr ? result_.edge_field(way->edge) : std::nullopt,
               way != nullptr ? Field(Float8GetDatum(scale_.cost_of(way->length))) : std::nullopt,
               Float8GetDatum(scale_.cost_of(total_))});
    if (ids_are_copies_) pfree(DatumGetPointer(id));
    if (way != nullptr) total_ += way->length;
  }

  RoutingCall& result_;
  const Scale& scale_;
  RowSet& rows_;
  ResultCall::IdColumn shown_;
  bool ids_are_copies_;
  int32 route_ = 0;
  int32 leg_ = 0;
  Length total_ = 0;
};

std::vector<Datum> ids_at(RoutingCall& result, std::span<const Vertex> positions) {
  const Vertex count = result->graph().manifest().vertex_count;
  if (count > 0)
    result.claim().add(result->vertices().copied_bytes(count) / count * positions.size());
  std::vector<Datum> ids;
  ids.reserve(positions.size());
  for (const Vertex position : positions) {
    check_interrupts();
    ids.push_back(result.finder().id_at(position));
  }
  return ids;
}

void sort_by_id(std::vector<Vertex>& positions, const VertexTable& table,
                const OpenResult::Ids& ids) {
  const Oid collation =
      TupleDescAttr(OpenRelation(table.shape().table)->rd_att, VertexTable::kId)->attcollation;
  std::ranges::sort(positions, [&](Vertex a, Vertex b) {
    check_interrupts();
    return compare_ids({table.id_type(), -1, collation}, ids.at(a), ids.at(b)) < 0;
  });
}

Field carried_field(std::span<const double> sums, const RowSet& rows) {
  if (sums.empty()) return std::nullopt;
  const auto in_row = rows.row_memory().use();
  const int count = static_cast<int>(sums.size());
  return PointerGetDatum(call([&] {
    auto* items = static_cast<Datum*>(palloc(count * sizeof(Datum)));
    for (int index = 0; index < count; ++index) items[index] = Float8GetDatum(sums[index]);
    return construct_array(items, count, FLOAT8OID, sizeof(float8), true, TYPALIGN_DOUBLE);
  }));
}

Datum give_loads(FunctionCallInfo fcinfo, const OptionalText& demand,
                 std::optional<uint64_t> samples, Arguments& rules) {
  RowSet rows(fcinfo);
  if (lacks_any_of_first(1, fcinfo)) return 0;
  RoutingCall result(fcinfo);
  result.read_rules(rules, Restrictions::kNotTaken);
  result.mention_lost_parallel_edges();
  LoadRequest request{.samples = samples};
  std::vector<Trip> trips;
  if (demand) request.demand = trips = read_demand(*demand, result);

  const ResultCall::IdColumn shown(result, rows, 1);
  const OpenResult::Ids ids = result->ids_by_position();
  edge_loads(result.graph(), request, result.threads(),
             [&](Vertex from, Vertex to, int64_t edge, double load) {
               rows.add({result.edge_field(edge), shown(ids.at(from)), shown(ids.at(to)),
                         Float8GetDatum(load)});
             });
  return 0;
}

}  // namespace

APSP2_FUNCTION(apsp2_itinerary) {
  RowSet rows(fcinfo);
  if (lacks_any_of_first(2, fcinfo)) return 0;
  RoutingCall result(fcinfo);
  Arguments arguments(fcinfo, 2);
  Journey journey = journey_arguments(arguments);
  result.read_rules(arguments, Restrictions::kTaken);
  const size_t stops = ArrayItems(PG_GETARG_DATUM(1)).size();
  check_journey(result, journey, stops);
  journey.stops = result.positions(PG_GETARG_DATUM(1));
  if (journey.stops.size() < stops) return 0;

  RuledGraph& graph = result.graph();
  ItineraryRows output(result, graph.scale(), rows);
  plan_itinerary(graph, journey, [&](std::span<const Route> legs) { output.add_route(legs); });
  return 0;
}

APSP2_FUNCTION(apsp2_matrix) {
  RowSet rows(fcinfo);
  if (lacks_any_of_first(3, fcinfo)) return 0;
  RoutingCall result(fcinfo);
  Arguments arguments(fcinfo, 3);
  std::optional<GivenCarry> given;
  if (const OptionalText text = arguments.text()) {
    result.require_edge_ids("carry");
    given.emplace(*text, result.claim());
  }
  result.read_rules(arguments, Restrictions::kTaken);
  const std::vector<Vertex> sources = result.distinct_positions(PG_GETARG_DATUM(1));
  const std::vector<Vertex> targets = result.distinct_positions(PG_GETARG_DATUM(2));

  const std::vector<Datum> source_ids = ids_at(result, sources);
  const std::vector<Datum> target_ids = ids_at(result, targets);
  const ResultCall::IdColumn shown(result, rows, 0);
  const auto add = [&](size_t source, size_t target, Cost cost, std::span<const double> carried) {
    rows.add({shown(source_ids[source]), shown(target_ids[target]), Float8GetDatum(cost),
              carried_field(carried, rows)});
  };
  try {
    cost_matrix(result.graph(), {sources, targets, given ? &given->carry() : nullptr},
                result.threads(), add);
  } catch (const NothingToCarry& missing) {
    if (!given) throw;
    throw given->lacks(missing);
  }
  return 0;
}

APSP2_FUNCTION(apsp2_service_areas) {
  RowSet rows(fcinfo);
  if (lacks_any_of_first(2, fcinfo)) return 0;
  RoutingCall result(fcinfo);
  Arguments arguments(fcinfo, 2);
  AreaRequest request;
  request.is_inward = arguments.boolean().value_or(false);
  request.nearest = count_argument("nearest", arguments).value_or(1);
  request.includes_self = arguments.boolean().value_or(true);
  result.read_rules(arguments, Restrictions::kNotTaken);
  std::vector<Vertex> centers = result.distinct_positions(PG_GETARG_DATUM(1));
  if (centers.empty()) return 0;

  const ResultCall::IdColumn shown(result, rows, 0);
  const OpenResult::Ids ids = result->ids_by_position();
  // As in apsp2_nearest, the least id wins a tie.
  sort_by_id(centers, result->vertices(), ids);
  request.centers = centers;
  RuledGraph& graph = result.graph();
  service_areas(graph, request, [&](const Served& served) {
    const Way* way = served.way;
    rows.add({shown(ids.at(served.vertex)), shown(ids.at(centers[served.center])),
              Int32GetDatum(static_cast<int32>(served.rank)),
              Float8GetDatum(graph.scale().cost_of(served.length)),
              way != nullptr ? Field(shown(ids.at(served.previous))) : std::nullopt,
              way != nullptr ? result.edge_field(way->edge) : std::nullopt});
  });
  return 0;
}

APSP2_FUNCTION(apsp2_point_matrix) {
  RowSet rows(fcinfo);
  if (lacks_any_of_first(3, fcinfo)) return 0;
  RoutingCall result(fcinfo);
  Arguments arguments(fcinfo, 3);
  const uint64_t nearest = count_argument("nearest", arguments).value_or(UINT64_MAX);
  result.read_rules(arguments, Restrictions::kTaken);
  const GivenPoints origins("origins", from_text(PG_GETARG_DATUM(1)), result.claim());
  const GivenPoints destinations("destinations", from_text(PG_GETARG_DATUM(2)), result.claim());

  const PointRequest request{origins.points(), destinations.points(), nearest};
  if (request.origins.empty() && request.destinations.empty()) return 0;
  result.require_edge_ids("origins");
  result.require_parallel_edges("points on edges");
  const auto add = [&](size_t origin, size_t destination, Cost cost, std::span<const double>) {
    rows.add({Int64GetDatum(origins.id(origin)), Int64GetDatum(destinations.id(destination)),
              Float8GetDatum(cost)});
  };
  try {
    point_matrix(result.graph(request.finer_digits()), request, result.threads(), add);
  } catch (const StrayPoint& point) {
    const size_t first = request.origins.size();
    throw point.index < first ? origins.stray(point.index, point.has_several)
                              : destinations.stray(point.index - first, point.has_several);
  }
  return 0;
}

APSP2_FUNCTION(apsp2_edge_load) {
  Arguments arguments(fcinfo, 1);
  const OptionalText demand = arguments.text();
  const std::optional<uint64_t> samples = count_argument("samples", arguments);
  return give_loads(fcinfo, demand, samples, arguments);
}

// Its overloads have demand, samples, both or neither ahead of id_type and the rules.
APSP2_FUNCTION(apsp2_typed_edge_load) {
  constexpr int kAlwaysThere = 5;
  const int optional = PG_NARGS() - kAlwaysThere;
  Oid* declared = nullptr;
  int count = 0;
  call(get_func_signature, fcinfo->flinfo->fn_oid, &declared, &count);
  const bool has_samples = declared[optional] == INT4OID;
  Arguments arguments(fcinfo, 1);
  const OptionalText demand = optional > (has_samples ? 1 : 0) ? arguments.text() : std::nullopt;
  const auto samples = has_samples ? count_argument("samples", arguments) : std::nullopt;
  arguments.datum();  // id_type is only there for its type.
  return give_loads(fcinfo, demand, samples, arguments);
}

// The overload of apsp2_edges that takes id_type.
APSP2_FUNCTION(apsp2_edges_in_full) {
  RowSet rows(fcinfo);
  if (lacks_any_of_first(1, fcinfo)) return 0;
  RoutingCall result(fcinfo);
  result.mention_lost_parallel_edges();
  const ResultCall::IdColumn shown(result, rows, 0);
  const OpenResult::Ids ids = result->ids_by_position();
  RuledGraph& graph = result.graph();
  for_each_listed_edge(
      graph, [&](Vertex v) { return graph.all_ways_from(v); },
      [&](Vertex from, Vertex to, const Way& way) {
        rows.add({shown(ids.at(from)), shown(ids.at(to)), result.edge_field(way.edge),
                  Float8GetDatum(graph.scale().cost_of(way.length))});
      });
  return 0;
}

}  // namespace apsp2::pg
