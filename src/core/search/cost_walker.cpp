#include "core/search/cost_walker.h"

namespace apsp2 {

bool CostWalker::walk_stored(Vertex root, Direction direction, Length limit,
                             std::vector<Costed>& out) {
  const auto settle = [&](Vertex v, Length length) {
    out.push_back({part_.first + v, graph_.metric().cost_of(length)});
    return --visits_left_ == 0 ? StoredSearch::Then::kStop : StoredSearch::Then::kGoOn;
  };
  stored_.arcs.select(part_);
  stored_.run({&root, 1}, direction, limit, settle, [](Vertex, Vertex, auto) {});
  if (visits_left_ == 0) return false;
  std::ranges::sort(out, {}, &Costed::vertex);
  return true;
}

void CostWalker::walk(Vertex center, Direction direction, Cost max_cost, std::vector<Costed>& out) {
  // A visit to the stored graph takes about as long as loading this many vertices.
  constexpr uint64_t kLoadsPerVisit = 4;
  out.clear();
  if (!part_.holds(center)) {
    loaded_.emplace<std::monostate>();
    part_ = graph_.part_at(center);
    visits_left_ = part_.size / kLoadsPerVisit;
  }
  if (!(max_cost >= 0)) return;
  const Metric& metric = graph_.metric();
  const Length limit = metric.longest_within(max_cost);
  const Vertex root = center - part_.first;
  if (limit == metric.longest()) visits_left_ = 0;
  if (visits_left_ > 0 && walk_stored(root, direction, limit, out)) return;
  out.clear();
  metric.with_length([&]<class L>(L) {
    if (!std::holds_alternative<Loaded<L>>(loaded_)) {
      claim_.set(graph_.loaded_bytes<CostArc<L>>(part_) + CostSearch<L>::memory_bytes(part_.size));
      loaded_.emplace<Loaded<L>>(graph_.load_costs<L>(part_), alone_);
    }
    std::get<Loaded<L>>(loaded_).search.visit_by_number(
        root, direction, static_cast<L>(limit), [&](Vertex v, L length) {
          out.push_back({part_.first + v, metric.cost_of(length)});
        });
  });
}

}  // namespace apsp2
