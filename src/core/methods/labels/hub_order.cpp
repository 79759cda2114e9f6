// A greedy cover of sampled shortest paths, after Delling, Goldberg, Pajor and Werneck. Each round
// grows trees of the shortest paths that meet no hub yet, and takes a batch of hubs by their count
// of descendants. The trees shrink from round to round, so ever more of them fit the same work.
#include "core/methods/labels/hub_order.h"

#include <cmath>
#include <numeric>
#include <queue>

#include "core/base/random.h"

namespace apsp2 {
namespace {

constexpr uint64_t kFewestWholeTrees = 12;

// In preorder, so that a node's descendants follow it.
struct TreeNode {
  Vertex vertex;
  uint32_t parent_offset;  // 0 for the root.
  uint32_t span;           // Itself and its descendants.
  uint32_t uncovered;      // Those of them that no hub has cut off.
};

struct Tree {
  std::vector<TreeNode> nodes;
  uint64_t work = 0;
};

template <class L>
class TreeGrower {
 public:
  TreeGrower(const CostGraph<L>& graph, const Workers& workers)
      : search_(graph, workers), states_(graph.size()) {}

  // The search must go on behind the hubs, to learn what they cover, but only while some vertex in
  // its queue is not covered.
  Tree grow(Vertex root, Direction direction, L limit, const std::vector<bool>& is_hub) {
    using Search = CostSearch<L>;
    Tree tree;
    settled_.clear();
    states_[root] = {root, 0, kOpen};
    size_t open = 1;
    const auto settle = [&](Vertex v, L) {
      if (open == 0) return Search::Then::kStop;
      ++tree.work;
      if (states_[v].status == kOpen) {
        --open;
        states_[v].status = kInTree;
        states_[v].index = settled_.size();
        settled_.push_back({v, states_[states_[v].parent].index, 1, 0});
      }
      return Search::Then::kGoOn;
    };
    const auto found = [&](Vertex from, Vertex to, typename Search::Way way) {
      State& state = states_[to];
      const bool is_covered = states_[from].status == kCovered || is_hub[to];
      const bool was_open = way != Search::Way::kFirst && state.status == kOpen;
      if (way == Search::Way::kTied && !(was_open && is_covered)) return;
      open += (is_covered ? 0 : 1) - (was_open ? 1 : 0);
      state = {from, 0, is_covered ? kCovered : kOpen};
    };
    search_.run({&root, 1}, direction, limit, settle, found);
    tree.nodes = in_preorder();
    return tree;
  }

 private:
  enum Status : uint8_t { kOpen, kCovered, kInTree };
  struct State {
    Vertex parent;
    uint32_t index;
    Status status;
  };
  struct Settled {
    Vertex vertex;
    uint32_t parent;
    uint32_t span;
    uint32_t place;
  };

  std::vector<TreeNode> in_preorder() {
    for (size_t at = settled_.size() - 1; at > 0; --at) {
      Settled& node = settled_[at];
      node.place = settled_[node.parent].span;  // So far only from its parent's.
      settled_[node.parent].span += node.span;
    }
    std::vector<TreeNode> nodes(settled_.size());
    for (Settled& node : settled_) {
      const uint32_t offset = node.place;
      node.place += settled_[node.parent].place;
      nodes[node.place] = {node.vertex, offset, node.span, node.span};
    }
    return nodes;
  }

  CostSearch<L> search_;
  Array<State> states_;
  std::vector<Settled> settled_;
};

class Forest {
 public:
  Forest(std::vector<Tree> trees, Vertex vertices, const Workers& workers)
      : trees_(std::move(trees)), places_(Lists<TreeNode*>::grouped(vertices, [&](auto emit) {
          for (Tree& tree : trees_) {
            workers.poll();
            for (TreeNode& node : tree.nodes) emit(node.vertex, &node);
          }
        })) {}

  // Being near one root says little about a vertex, so its best tree does not count.
  uint64_t worth(Vertex v) const {
    uint64_t sum = 0;
    uint32_t best = 0;
    for (const TreeNode* node : places_[v]) {
      sum += node->uncovered;
      best = std::max(best, node->uncovered);
    }
    return sum - best;
  }

  void cover(Vertex hub) {
    for (TreeNode* node : places_[hub]) {
      const uint32_t lost = node->uncovered;
      if (lost == 0) continue;
      for (TreeNode* above = node; above->parent_offset != 0;) {
        above -= above->parent_offset;
        above->uncovered -= lost;
      }
      for (TreeNode* below = node; below < node + node->span;) {
        below += std::exchange(below->uncovered, 0) == 0 ? below->span : 1;
      }
    }
  }

 private:
  std::vector<Tree> trees_;
  Lists<TreeNode*> places_;
};

template <class L>
class PathOrder {
 public:
  PathOrder(const CostGraph<L>& graph, L limit, const OrderingTerms& terms, Workers& workers)
      : graph_(graph),
        limit_(limit),
        terms_(terms),
        workers_(workers),
        growers_(workers),
        is_hub_(graph.size()) {}

  std::optional<std::vector<Vertex>> run() {
    constexpr size_t kFirstBatch = 4;
    // If this many hubs leave most paths uncovered, the graph has no hierarchy to find.
    constexpr size_t kTrialHubs = 64;
    // Each round of hubs adds about as many entries to a label as the last, or half as many.
    constexpr double kRoundsToCome = 3;
    const double size = graph_.size();
    double entries = 0;
    double added = 0;
    while (order_.size() < graph_.size() / 2) {
      const double fewest = std::max(2 * std::log2(size), (entries + kRoundsToCome * added) / 2);
      if (terms_.is_hopeless(size, graph_.items.size(), fewest)) return std::nullopt;
      std::vector<Tree> trees = sample_trees();
      size_t nodes = 0;
      for (const Tree& tree : trees) nodes += tree.nodes.size();
      const double uncovered =
          static_cast<double>(nodes) / static_cast<double>(trees.size()) / size;
      if (order_.size() >= kTrialHubs && uncovered > 0.75) break;
      const size_t batch = std::max(kFirstBatch, order_.size());
      entries += added = static_cast<double>(batch) * uncovered;
      if (take_hubs(Forest(std::move(trees), graph_.size(), workers_), batch) <= batch / 4) break;
    }
    for (const Vertex v : order_by_degree(graph_)) {
      if (!is_hub_[v]) order_.push_back(v);
    }
    return std::move(order_);
  }

 private:
  // In waves whose sizes follow from the work so far, so that the threads make no difference.
  std::vector<Tree> sample_trees() {
    const uint64_t whole_trees =
        std::clamp<uint64_t>(500'000 / (graph_.size() * terms_.copies), kFewestWholeTrees, 48);
    std::vector<Vertex> roots;
    for (Vertex v = 0; v < graph_.size(); ++v) {
      if (!is_hub_[v]) roots.push_back(v);
    }
    roots = random_.sample(std::move(roots), graph_.size());
    const uint64_t budget = whole_trees * graph_.size();
    std::vector<Tree> trees;
    uint64_t work = 0;
    for (size_t wave = whole_trees; wave > 0 && trees.size() < roots.size();) {
      const size_t first = trees.size();
      trees.resize(std::min(first + wave, roots.size()));
      workers_.for_each(trees.size() - first, [&](size_t offset, unsigned thread) {
        const size_t index = first + offset;
        trees[index] = growers_.get(thread, graph_, workers_)
                           .grow(roots[index], kDirections[index % 2], limit_, is_hub_);
      });
      for (const Tree& tree : std::span(trees).subspan(first)) work += tree.work;
      wave = work < budget ? std::min(4 * trees.size(), (budget - work) * trees.size() / work) : 0;
    }
    return trees;
  }

  // A vertex's worth only falls, so the queue may hold stale ones.
  size_t take_hubs(Forest forest, size_t batch) {
    std::vector<std::pair<uint64_t, Vertex>> worths(graph_.size());
    workers_.for_each_item(graph_.size(), [&](Vertex v, unsigned) {
      worths[v] = {forest.worth(v), v};
    });
    std::priority_queue queue(std::less<>(), std::move(worths));
    size_t taken = 0;
    for (size_t step = 0; taken < batch && !queue.empty() && queue.top().first > 0; ++step) {
      workers_.poll_at(step);
      const auto [stale, v] = queue.top();
      queue.pop();
      if (const uint64_t worth = forest.worth(v); worth < stale) {
        if (worth > 0) queue.emplace(worth, v);
        continue;
      }
      forest.cover(v);
      is_hub_[v] = true;
      order_.push_back(v);
      ++taken;
    }
    return taken;
  }

  const CostGraph<L>& graph_;
  L limit_;
  const OrderingTerms& terms_;
  Workers& workers_;
  PerThread<TreeGrower<L>> growers_;
  Random random_{0};
  std::vector<bool> is_hub_;
  std::vector<Vertex> order_;
};

}  // namespace

double work_of_ordering(double vertices, double arcs) {
  const double rounds = std::max(std::log2(vertices) - 3, 1.0);
  return rounds * kFewestWholeTrees * (150 * vertices + 12 * arcs);
}

template <class L>
std::optional<std::vector<Vertex>> order_by_paths(const CostGraph<L>& graph, L limit,
                                                  const OrderingTerms& terms, Workers& workers) {
  return PathOrder<L>(graph, limit, terms, workers).run();
}

// Ties are broken at random: taking like vertices in order along a chain gives the longest labels.
template <class L>
std::vector<Vertex> order_by_degree(const CostGraph<L>& graph) {
  std::vector<Vertex> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  order = Random(0).sample(std::move(order), graph.size());
  size_t most = 0;
  for (const Vertex v : order) most = std::max(most, graph[v].size());
  const auto groups = Lists<Vertex>::grouped(most + 1, [&](auto emit) {
    for (const Vertex v : order) emit(most - graph[v].size(), v);
  });
  return {groups.items.begin(), groups.items.end()};
}

#define APSP2_INSTANTIATE(L)                                                                  \
  template std::optional<std::vector<Vertex>> order_by_paths(const CostGraph<L>&, L,          \
                                                             const OrderingTerms&, Workers&); \
  template std::vector<Vertex> order_by_degree(const CostGraph<L>&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
