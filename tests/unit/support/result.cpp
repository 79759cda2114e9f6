#include "support/result.h"

#include "core/base/random.h"

namespace apsp2::test {
namespace {

std::string fault_in_row(const Result& result, Vertex source, const Row& truth, const Row& found) {
  for (Vertex t = 0; t < truth.size(); ++t) {
    const Distance expected = result.is_source(source) ? truth[t] : kUnreachable;
    Request request = result.options().request;
    if (result.is_exact() || (request.method != kPaper && expected <= 2)) request.method = kExact;
    if (!keeps_promise(request, expected, found[t])) {
      return sentence("from ", source, " to ", t, ": ", found[t], " for ", expected);
    }
  }
  return "";
}

Prepared planned(Arrangement arrangement, const Request& request, Workers& workers) {
  Plan plan = make_plan(arrangement, request, workers);
  if (const Layout::Order order = plan.layout->order()) order(arrangement, workers);
  return {std::move(arrangement), std::move(plan)};
}

}  // namespace

std::vector<const Method*> hop_methods() {
  std::vector<const Method*> methods(std::begin(kMethods), std::end(kMethods));
  std::erase_if(methods, [](const Method* method) { return !method->accepts({}); });
  return methods;
}

std::vector<uint8_t> random_sources(Vertex size, uint32_t spacing, uint64_t seed) {
  Random random(seed);
  std::vector<uint8_t> is_source(size);
  for (uint8_t& flag : is_source) flag = random.below(spacing) == 0 ? 1 : 0;
  return is_source;
}

Prepared prepare(const EdgeList& graph, const Options& options, Workers& workers) {
  const Graph shape = Graph::from_edges(graph.size, graph.edges, workers);
  return planned(arrange(shape, options.is_source, workers), options.request, workers);
}

Prepared prepare(const ArcList& graph, const Options& options, Workers& workers) {
  auto network = std::make_shared<const Network>(graph.size, graph.arcs, graph.kind, workers);
  return planned(arrange(std::move(network), options.is_source, workers), options.request, workers);
}

Result::Result(const EdgeList& graph, const Options& options)
    : options_(options), positions_(graph.size) {
  Workers workers(options.threads);
  compute_from(prepare(graph, options, workers), workers);
}

Result::Result(const ArcList& graph, const Options& options)
    : options_(options), positions_(graph.size) {
  if (options.request.method == nullptr) options_.request.method = exact_method_for(graph.kind);
  Workers workers(options.threads);
  compute_from(prepare(graph, options_, workers), workers);
}

void Result::compute_from(Prepared prepared, Workers& workers) {
  arrangement_ = std::move(prepared.arrangement);
  for (Vertex p = 0; p < positions_.size(); ++p) positions_[arrangement_.vertex_at[p]] = p;
  prepared.plan.samples_summaries = options_.samples_summaries;
  if (options_.adjust) options_.adjust(prepared.plan);
  is_exact_ = compute(arrangement_, options_.request, prepared.plan, store_, log_, workers);
  stored_.emplace(store_, kFormatVersion);
}

std::string Result::detail(Stage stage) const {
  for (const StageLog::Entry& entry : log_.entries()) {
    if (entry.stage == stage) return entry.detail;
  }
  return "";
}

Row Result::row(Vertex source) {
  std::vector<Pair> pairs;
  distances().row(position(source), pairs);
  Row row(positions_.size(), kUnreachable);
  for (const auto& [ends, value] : pairs) row[arrangement_.vertex_at[ends[kTarget]]] = value;
  return row;
}

Matrix Result::all_rows() {
  Matrix rows(positions_.size());
  for (const Vertex source : arrangement_.vertex_at) rows[source] = row(source);
  return rows;
}

bool keeps_promise(const Request& request, Distance truth, Distance reported) {
  if (truth > request.max_distance) return reported == kUnreachable;
  uint64_t most = request.method == kExact ? truth : 2 * uint64_t{truth};
  if (request.method == kPaper && truth > 0 && truth < 906) ++most;
  if (reported == kUnreachable) return most > request.max_distance;
  return truth <= reported && reported <= most && reported <= request.max_distance;
}

std::string first_fault(Result& result, Vertex source, const Row& truth) {
  return fault_in_row(result, source, truth, result.row(source));
}

std::string first_fault(Result& result, const Matrix& truth) {
  const Matrix found = result.all_rows();
  for (Vertex s = 0; s < truth.size(); ++s) {
    std::string fault = fault_in_row(result, s, truth[s], found[s]);
    if (!fault.empty()) return fault;
    for (Vertex t = 0; t < s; ++t) {
      // Only their lookups read the stored local pairs, or the labels.
      if ((result.layout() == kGateLayout || result.layout() == kHopLabelLayout) &&
          result.between(s, t) != found[s][t]) {
        return sentence("the lookup of ", s, " and ", t, " differs from the row");
      }
      if (result.is_source(s) && result.is_source(t) && found[s][t] != found[t][s]) {
        return sentence(s, " and ", t, " differ by direction: ", found[s][t], ", ", found[t][s]);
      }
    }
  }
  return "";
}

}  // namespace apsp2::test
