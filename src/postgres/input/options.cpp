#include "postgres/input/options.h"

#include "core/base/ties.h"
#include "postgres/bridge/arguments.h"
#include "postgres/input/reals.h"

namespace apsp2::pg {
namespace {

void require_one_of(const char* argument, const std::string& value,
                    const std::vector<std::string>& allowed) {
  if (std::ranges::find(allowed, value) != allowed.end()) return;
  throw Error{ERRCODE_INVALID_PARAMETER_VALUE,
              sentence("unknown ", argument, ' ', in_quotes(value)),
              "The choices are " + listed(allowed) + '.',
              sentence("Give one of ", listed(allowed, "or"), ", or leave ", argument, " out.")};
}

void check_costs(const Options& options) {
  require_cost("max_cost", options.max_cost);
  if (options.reverse_cost_column && !options.cost_column) {
    throw Error{ERRCODE_INVALID_PARAMETER_VALUE, "reverse_cost_column needs cost_column",
                "It is the cost from target to source, beside that from source to target.",
                "Give both, or give cost_column and directed => true."};
  }
  if (options.cost_column && options.max_distance) {
    throw Error{ERRCODE_INVALID_PARAMETER_VALUE, "max_distance does not go with cost_column",
                "It counts hops, and the distances are costs.", "Give max_cost instead."};
  }
}

void check_method_suits(const Method* named, ArcKind kind) {
  if (named == nullptr || method_for(named, kind) != nullptr) return;
  throw Error{ERRCODE_FEATURE_NOT_SUPPORTED,
              sentence("the method ", named->name(), " does not take ", kind.name()),
              "Its bound holds only for undirected hops.", "Leave method out."};
}

}  // namespace

Options Options::from_call(FunctionCallInfo fcinfo) {
  Arguments arguments(fcinfo);
  const OptionalText edges = arguments.text();
  if (!edges) {
    throw Error{ERRCODE_NULL_VALUE_NOT_ALLOWED, "edges must not be NULL",
                "It names the table, view or query that holds the edges.",
                "Pass one, as in apsp2_compute('edges')."};
  }
  Options options{.edges = *edges,
                  .source_column = arguments.text(),
                  .target_column = arguments.text(),
                  .result = arguments.text(),
                  .method = lowercase(arguments.text().value_or("auto")),
                  .storage = lowercase(arguments.text().value_or("packed")),
                  .vertices = arguments.text(),
                  .sources = arguments.text(),
                  .max_distance = arguments.integer<int32>(),
                  .seed = arguments.integer<int64>().value_or(0),
                  .landmarks = arguments.integer<int32>(),
                  .shard = arguments.integer<int32>(),
                  .shards = arguments.integer<int32>(),
                  .directed = arguments.boolean(),
                  .cost_column = arguments.text(),
                  .reverse_cost_column = arguments.text(),
                  .id_column = arguments.text(),
                  .max_cost = arguments.number()};
  options.check();
  return options;
}

void Options::check() const {
  std::vector<std::string> methods{"auto"};
  for (const Method* known : kMethods) methods.emplace_back(known->name());
  require_one_of("method", method, methods);
  require_one_of("storage", storage, {"packed", "rows"});
  require_range("max_distance", max_distance, 0, PG_INT32_MAX);
  require_range("landmarks", landmarks, 1, kMaxLandmarks);
  if (const Method* named = method_named(method); landmarks && named && !named->takes_landmarks()) {
    throw Error{ERRCODE_INVALID_PARAMETER_VALUE,
                "the method " + method + " takes no count of landmarks",
                "Only oracle lets you choose how many there are.",
                kOracle->accepts(arc_kind()) ? "Leave landmarks out, or give method => 'oracle'."
                                             : "Leave landmarks out."};
  }
  if (shard.has_value() != shards.has_value()) {
    throw Error{ERRCODE_INVALID_PARAMETER_VALUE, "shard and shards go together",
                "Only one of them was given.", "Give both, as in shard => 0, shards => 3."};
  }
  require_range("shards", shards, 1, PG_INT32_MAX);
  require_range("shard", shard, 0, shards.value_or(1) - 1);
  check_costs(*this);
  check_method_suits(method_named(method), arc_kind());
}

std::optional<Error> Options::fault() const {
  try {
    check();
    return std::nullopt;
  } catch (const Error& error) {
    return error;
  }
}

const Method* Options::named_method() const {
  const Method* named = method_named(method);
  return named == nullptr ? nullptr : method_for(named, arc_kind());
}

Request Options::request(const Method* chosen) const {
  Request request{.method = chosen,
                  .max_distance = std::min<Distance>(max_distance.value_or(kNoLimit), kNoLimit),
                  .seed = static_cast<uint64_t>(seed),
                  .landmarks = static_cast<uint32_t>(landmarks.value_or(0))};
  const Cost limit = with_ties(limit_argument(max_cost.value_or(kNoCost)));
  if (cost_column) {
    request.max_cost = limit;
  } else if (limit < request.max_distance) {
    request.max_distance = static_cast<Distance>(limit);
  }
  return request;
}

}  // namespace apsp2::pg
