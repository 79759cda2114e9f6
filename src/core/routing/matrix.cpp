#include "core/routing/matrix.h"

#include "core/routing/first_routes.h"
#include "core/routing/turns.h"
#include "core/routing/way_search.h"

namespace apsp2 {
namespace {

// One source's answers, nearest first.
struct Line {
  std::vector<std::pair<Length, uint32_t>> cells;  // Each with its target's index.
  std::vector<double> carried;                     // By target.
};

// One thread's searches.
class LineFinder {
 public:
  // `target_at` has each node's index among the targets, or kNoVertex.
  LineFinder(const SearchedWays& ways, std::span<const Vertex> target_at,
             const MatrixRequest& request, const Workers& workers)
      : lists_(ways.wide),
        target_at_(target_at),
        request_(request),
        workers_(workers),
        search_(ways, workers) {}

  static uint64_t memory_bytes(const WayLists& lists, const Carry* carry) {
    const uint64_t search = LoadedSearch::memory_bytes(lists.size());
    if (carry == nullptr) return search;
    return search + FirstRouteTree::memory_bytes(lists) +
           lists.size() * (3 * sizeof(Vertex) + 2 * carry->width * sizeof(double));
  }

  void find(Vertex source, Length limit, Line& line) {
    const uint64_t wanted = std::min<uint64_t>(request_.nearest, request_.targets.size());
    line.cells.clear();
    // It finishes the last target's length, which other targets and other routes may share.
    const auto settle = [&](Vertex node, Length length) {
      if (length > limit) return false;
      if (target_at_[node] != kNoVertex) line.cells.emplace_back(length, target_at_[node]);
      if (line.cells.size() >= wanted) limit = length;
      return true;
    };
    search_.run(source, limit, settle);
    if (line.cells.size() > wanted) {
      std::ranges::sort(line.cells);
      line.cells.resize(wanted);
    }
    if (request_.carry != nullptr && !line.cells.empty())
      sum_carried(source, *request_.carry, line);
  }

 private:
  // Only the nodes on the targets' routes get sums.
  void sum_carried(Vertex source, const Carry& carry, Line& line) {
    const size_t width = carry.width;
    FirstRouteTree& tree = tree_ ? *tree_ : tree_.emplace(lists_);
    sum_at_.resize(lists_.size());
    search_.inspect([&](const auto& ways, const auto& search) {
      tree.grow(ways, search, source, line.cells.back().first, workers_);
      for (const Vertex node : search.reached()) sum_at_[node] = kNoSum;
    });
    sums_.assign(width, 0);
    sum_at_[source] = 0;
    line.carried.resize(request_.targets.size() * width);
    for (const auto& [length, target] : line.cells) {
      const size_t sum = sum_up_to(request_.targets[target], tree, carry);
      std::copy_n(&sums_[sum * width], width, &line.carried[target * width]);
    }
  }

  uint32_t sum_up_to(Vertex target, const FirstRouteTree& tree, const Carry& carry) {
    const size_t width = carry.width;
    unsummed_.clear();
    for (Vertex node = target; sum_at_[node] == kNoSum; node = tree.arrival(node).previous)
      unsummed_.push_back(node);
    for (; !unsummed_.empty(); unsummed_.pop_back()) {
      workers_.poll_at(unsummed_.size());
      const Vertex node = unsummed_.back();
      const Way& way = lists_.items[tree.arrival(node).way];
      const size_t before = sum_at_[node] = sum_at_[tree.arrival(node).previous];
      if (!way.is_edge) continue;
      const size_t row = carry.rows.find(way.edge);
      if (row == FlatMap::kAbsent) throw NothingToCarry(way.edge);
      sum_at_[node] = sums_.size() / width;
      for (size_t column = 0; column < width; ++column)
        sums_.push_back(sums_[before * width + column] + carry.values[row * width + column]);
    }
    return sum_at_[target];
  }

  static constexpr uint32_t kNoSum = UINT32_MAX;

  const WayLists& lists_;
  std::span<const Vertex> target_at_;
  const MatrixRequest& request_;
  const Workers& workers_;
  WaySearch search_;
  std::optional<FirstRouteTree> tree_;
  std::vector<uint32_t> sum_at_;  // Each node's row in `sums_`.
  std::vector<Vertex> unsummed_;
  std::vector<double> sums_;
};

// The threads fill a batch of lines, and then the caller's thread gives them out.
void search_lines(RuledGraph& graph, const WayLists& lists, const MatrixRequest& request,
                  const Threads& threads, const CellVisitor& visit) {
  constexpr uint64_t kBatchBytes = 4 << 20;
  const auto [sources, targets, carry, nearest] = request;
  const size_t width = carry != nullptr ? carry->width : 0;
  const uint64_t line_bytes =
      sizeof(Line) + targets.size() * (2 * sizeof(Line::cells[0]) + width * sizeof(double));
  const size_t batch =
      std::min(sources.size(), std::max<size_t>(kBatchBytes / line_bytes, threads.count));
  const uint64_t finders = std::min<uint64_t>(threads.count, sources.size());
  const MemoryClaim claim =
      graph.stored().claim(lists.size() * sizeof(Vertex) + batch * line_bytes +
                           finders * LineFinder::memory_bytes(lists, carry));
  std::vector<Vertex> target_at(lists.size(), kNoVertex);
  for (size_t index = 0; index < targets.size(); ++index) target_at[targets[index]] = index;

  const SearchedWays ways(graph, lists);
  std::vector<Line> lines(batch);
  std::optional<PerThread<LineFinder>> scratch;
  for (size_t first = 0; first < sources.size(); first += batch) {
    const size_t count = std::min(batch, sources.size() - first);
    threads.run([&](Workers& workers) {
      PerThread<LineFinder>& own = scratch ? *scratch : scratch.emplace(workers);
      workers.for_each(count, [&](size_t index, unsigned thread) {
        workers.poll();
        own.get(thread, ways, std::span<const Vertex>(target_at), request, workers)
            .find(request.sources[first + index], graph.limit(), lines[index]);
      });
    });
    for (size_t index = 0; index < count; ++index) {
      const std::span<const double> carried = lines[index].carried;
      for (const auto& [length, target] : lines[index].cells) {
        visit(first + index, target, graph.scale().cost_of(length),
              carried.subspan(target * width, width));
      }
    }
  }
}

// A search opens a vertex in about a quarter of the time of a lookup.
bool lookups_pay(const RuledGraph& graph, const MatrixRequest& request) {
  return graph.has_guide() && !graph.has_closures() && graph.restrictions().empty() &&
         request.carry == nullptr && request.nearest == UINT64_MAX &&
         4 * std::max(request.sources.size(), request.targets.size()) <= graph.size();
}

void look_up_matrix(RuledGraph& graph, const MatrixRequest& request, const CellVisitor& visit) {
  for (size_t source = 0; source < request.sources.size(); ++source) {
    for (size_t target = 0; target < request.targets.size(); ++target) {
      graph.alone().poll_at(target);
      const Length length = graph.stored_length(request.sources[source], request.targets[target]);
      if (length <= graph.limit()) visit(source, target, graph.scale().cost_of(length), {});
    }
  }
}

}  // namespace

void search_matrix(RuledGraph& graph, const WayLists& lists, const MatrixRequest& request,
                   const Threads& threads, const CellVisitor& visit) {
  const auto [sources, targets, carry, nearest] = request;
  if (sources.empty() || targets.empty()) return;
  if (!graph.restrictions().empty()) {
    const LoadedWays turning = with_turns(graph, lists, sources, targets);
    std::vector<Vertex> nodes(sources.size() + targets.size());
    std::iota(nodes.begin(), nodes.end(), 0);
    const std::span<const Vertex> ends = nodes;
    search_lines(graph, turning.lists,
                 {ends.first(sources.size()), ends.last(targets.size()), carry, nearest}, threads,
                 visit);
  } else if (targets.size() < sources.size() && carry == nullptr && nearest == UINT64_MAX) {
    search_lines(graph, graph.reversed(lists).lists, {targets, sources}, threads,
                 [&](size_t target, size_t source, Cost cost, std::span<const double>) {
                   visit(source, target, cost, {});
                 });
  } else {
    search_lines(graph, lists, request, threads, visit);
  }
}

void cost_matrix(RuledGraph& graph, const MatrixRequest& request, const Threads& threads,
                 const CellVisitor& visit) {
  if (request.sources.empty() || request.targets.empty()) return;
  if (lookups_pay(graph, request)) return look_up_matrix(graph, request, visit);
  search_matrix(graph, graph.load().lists, request, threads,
                [&](size_t source, size_t target, Cost cost, std::span<const double> carried) {
                  if (!graph.is_avoided(request.sources[source]))
                    visit(source, target, cost, carried);
                });
}

}  // namespace apsp2
