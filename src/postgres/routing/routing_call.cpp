#include "postgres/routing/routing_call.h"

#include "core/search/breadth_first.h"
#include "postgres/input/reals.h"
#include "postgres/routing/array_items.h"
#include "postgres/routing/row_arguments.h"
#include "postgres/settings/settings.h"

namespace apsp2::pg {
namespace {

constexpr const char* kLostParallelEdges =
    "Release 1.1.0 computed it, and kept no loops and only the cheapest of parallel edges.";

// The argument is declared as "any".
Datum as_array(Datum avoided, Oid type) {
  if (type == UNKNOWNOID)
    return call(OidInputFunctionCall, F_ARRAY_IN, DatumGetCString(avoided), TEXTOID, -1);
  if (call(get_base_element_type, type) != InvalidOid) return avoided;
  throw Error{ERRCODE_DATATYPE_MISMATCH, "avoid_vertices must be an array",
              sentence("It is of type ", call(format_type_be, type), '.'),
              "Write it as in avoid_vertices => ARRAY[3, 7]."};
}

bool has_true_distances(const RunRecord& run, const StoredResult& graph) {
  const Options& options = run.options;
  return (graph.layout().traits().is_exact || run.promise() == kExact) && !options.has_limit() &&
         !options.chooses_sources() && !options.stores_rows();
}

}  // namespace

RoutingCall::RoutingCall(FunctionCallInfo fcinfo)
    : ResultCall(fcinfo),
      relation_(PG_GETARG_OID(0)),
      finder_((*this)->vertices()),
      claim_((*this)->graph().claim()) {}

void RoutingCall::read_rules(Arguments& arguments, Restrictions restrictions) {
  if (const std::optional<Datum> array = arguments.datum()) {
    const ArrayItems edges(*array);
    claim_.add(edges.size() * sizeof(int64_t));
    rules_.avoided_edges = edges.integers();
  }
  if (!rules_.avoided_edges.empty()) {
    require_edge_ids("avoid_edges");
    require_parallel_edges("avoid_edges");
  }
  if (const std::optional<Datum> array = arguments.datum())
    rules_.avoided_vertices = positions(as_array(*array, arguments.last_type()));
  if (const OptionalText rows =
          restrictions == Restrictions::kTaken ? arguments.text() : std::nullopt) {
    require_edge_ids("restrictions");
    require_parallel_edges("restrictions");
    rules_.restrictions = read_restrictions(*rows, claim_);
  }
  const std::optional<double> max_cost = arguments.number();
  require_cost("max_cost", max_cost);
  if (max_cost) rules_.max_cost = limit_argument(*max_cost);
}

// A value that a domain forbids is only an unknown id.
IdConverter RoutingCall::converter_from(Oid type) const {
  return {type, call(getBaseType, (*this)->vertices().id_type())};
}

std::optional<Vertex> RoutingCall::position_of(Datum id, const IdConverter& converter) {
  std::optional<Datum> converted = id;
  if (converter.from() != (*this)->vertices().id_type()) {
    const Arena& memory = converted_ ? *converted_ : converted_.emplace();
    memory.reset();
    const auto in_memory = memory.use();
    converted = converter.try_convert(id);
  }
  const std::optional<Vertex> position = converted ? finder_.position_of(*converted) : std::nullopt;
  require_intact(!position || *position < (*this)->graph().manifest().vertex_count,
                 "a vertex has a wrong position");
  return position;
}

std::vector<Vertex> RoutingCall::positions(Datum array) {
  const ArrayItems ids(array);
  claim_.add(ids.size() * sizeof(Vertex));
  const IdConverter converter = converter_from(ids.type());
  std::vector<Vertex> found;
  found.reserve(ids.size());
  ids.for_each([&](Datum id) {
    if (const std::optional<Vertex> position = position_of(id, converter))
      found.push_back(*position);
  });
  return found;
}

std::vector<Vertex> RoutingCall::distinct_positions(Datum array) {
  std::vector<Vertex> found = positions(array);
  std::vector<bool> is_listed((*this)->graph().manifest().vertex_count);
  std::erase_if(found, [&](Vertex position) { return !mark(is_listed, position); });
  return found;
}

std::vector<Vertex> RoutingCall::positions(const IdTable& ids, Oid type) {
  const IdConverter converter = converter_from(type);
  std::vector<Vertex> found(ids.size());
  for (Vertex number = 0; number < ids.size(); ++number) {
    check_interrupts();
    found[number] = position_of(ids[number], converter).value_or(kNoVertex);
  }
  return found;
}

void RoutingCall::require_edge_ids(const char* argument) const {
  if (has_edge_ids()) return;
  throw Error{ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
              in_quotes(relation_facts(relation_).name) + " has no edge ids",
              sentence("The argument ", argument, " names edges by their ids."),
              "Compute the result with id_column."};
}

bool RoutingCall::has_lost_parallel_edges() const {
  return has_edge_ids() && (*this)->graph().spare_arcs() == nullptr;
}

void RoutingCall::require_parallel_edges(const char* argument) const {
  if (!has_lost_parallel_edges()) return;
  throw Error{
      ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
      sentence(in_quotes(relation_facts(relation_).name), " needs a refresh for ", argument),
      kLostParallelEdges, "Call apsp2_refresh on it."};
}

void RoutingCall::mention_lost_parallel_edges() const {
  if (!has_lost_parallel_edges()) return;
  notice(in_quotes(relation_facts(relation_).name) + " may lack some edges", kLostParallelEdges,
         "Call apsp2_refresh on it.");
}

RuledGraph& RoutingCall::graph(int32_t finer_digits) {
  StoredResult& stored = (*this)->graph();
  return graph_.emplace(stored, rules_, has_true_distances((*this)->run(), stored), finer_digits);
}

Threads RoutingCall::threads() {
  const unsigned count = current_limits().threads;
  return {count, [this, count](const Engine::Work& work) {
            (engine_ ? *engine_ : engine_.emplace(count)).run(work);
          }};
}

}  // namespace apsp2::pg
