// The first, cheap levels of a contraction hierarchy, after Geisberger and others. Each round takes
// out the vertices that need fewer shortcuts than their neighbors do. A shortcut is spared only if
// a path of up to three arcs is as short, and the rounds end where the graph grows dense.
#include "core/methods/labels/contraction.h"

#include <numeric>

#include "core/base/random.h"

namespace apsp2 {
namespace {

constexpr uint32_t kMostNeighbors = 12;
// Longer lists are not searched for witnesses.
constexpr uint32_t kMostSearchedArcs = 64;
// A round costs as much as the graph is large, so it must take one vertex in so many.
constexpr size_t kLeastShare = 24;
constexpr uint32_t kNever = UINT32_MAX;

// Bit j of entry i is set if a shortcut must lead from a vertex's neighbor i to its neighbor j.
using Needs = uint32_t;

template <class L>
struct Remaining {
  struct Node {
    uint64_t first_arc;
    uint32_t degree;
    Vertex original;
    uint32_t depth;     // The longest chain of contracted vertices below it.
    uint32_t priority;  // Lowest first.
    bool is_stale;
    bool is_leaving;
  };

  Array<Node> nodes;
  Array<CostArc<L>> arcs;  // With gaps between the lists.

  std::span<const CostArc<L>> arcs_of(Vertex v) const {
    return {arcs.data() + nodes[v].first_arc, nodes[v].degree};
  }
};

template <class L>
class WitnessSearch {
 public:
  WitnessSearch(size_t vertices, L limit, bool is_symmetric)
      : lengths_(vertices, kFar<L>), limit_(limit), is_symmetric_(is_symmetric) {}

  // Fills `needs`, and returns the count of shortcuts. With a `most` it is only a trial, which
  // looks less far for witnesses, and gives up once the shortcuts are more than that.
  uint32_t find_shortcuts(const Remaining<L>& graph, Vertex v, Needs* needs, uint32_t most) {
    const std::span<const CostArc<L>> arcs = graph.arcs_of(v);
    const bool is_trial = most != UINT32_MAX;
    uint32_t count = 0;
    std::fill_n(needs, arcs.size(), 0);
    for (uint32_t i = 0; i < arcs.size() && count <= most; ++i) {
      Needs wanted = 0;
      L longest = 0;
      for (uint32_t j = is_symmetric_ ? i : 0; j < arcs.size(); ++j) {
        const L through = arcs[i].length[kBackward] + arcs[j].length[kForward];
        if (j == i || through > limit_) continue;
        wanted |= Needs{1} << j;
        longest = std::max(longest, through);
      }
      if (wanted == 0) continue;
      spread(graph, arcs[i].head, v, longest, is_trial);
      for (; wanted != 0; wanted &= wanted - 1) {
        const int j = std::countr_zero(wanted);
        const L through = arcs[i].length[kBackward] + arcs[j].length[kForward];
        if (witness_to(graph, arcs[j].head) <= through) continue;
        needs[i] |= Needs{1} << j;
        if (is_symmetric_) needs[j] |= Needs{1} << i;
        count += is_symmetric_ ? 2 : 1;
      }
      for (const Vertex u : std::span(reached_, reached_count_)) lengths_[u] = kFar<L>;
    }
    return count;
  }

 private:
  static std::span<const CostArc<L>> searched_arcs(const Remaining<L>& graph, Vertex v) {
    return graph.arcs_of(v).first(graph.nodes[v].degree <= kMostSearchedArcs ? graph.nodes[v].degree
                                                                             : 0);
  }

  // Two leaving vertices must not be each other's witness, so a way through one counts only if it
  // is strictly shorter.
  static L toll(const Remaining<L>& graph, Vertex v) { return graph.nodes[v].is_leaving ? 1 : 0; }

  void lower(Vertex v, L length) {
    reached_[reached_count_++] = v;
    lengths_[v] = std::min(lengths_[v], length);
  }

  // Two arcs out, or one in a trial.
  void spread(const Remaining<L>& graph, Vertex from, Vertex avoided, L longest, bool is_trial) {
    reached_count_ = 0;
    lower(from, 0);
    for (const CostArc<L>& first : searched_arcs(graph, from)) {
      if (first.head == avoided || first.length[kForward] > longest) continue;
      lower(first.head, first.length[kForward]);
      if (is_trial) continue;
      const L so_far = first.length[kForward] + toll(graph, first.head);
      for (const CostArc<L>& second : searched_arcs(graph, first.head)) {
        lower(second.head, so_far + second.length[kForward]);
      }
    }
    lengths_[avoided] = kFar<L>;
  }

  // And one more.
  L witness_to(const Remaining<L>& graph, Vertex to) const {
    L least = lengths_[to];
    for (const CostArc<L>& last : searched_arcs(graph, to)) {
      least =
          std::min(least, lengths_[last.head] + toll(graph, last.head) + last.length[kBackward]);
    }
    return least;
  }

  Array<L> lengths_;
  L limit_;
  bool is_symmetric_;  // Then a witness serves both ways.
  Vertex reached_[1 + kMostSearchedArcs * (1 + kMostSearchedArcs)] = {};
  size_t reached_count_ = 0;
};

template <class To, class From>
CostArc<To> converted(const CostArc<From>& arc, From limit) {
  const auto length = [&](Direction way) {
    return arc.length[way] <= limit ? static_cast<To>(arc.length[way]) : kFar<To>;
  };
  return {arc.head, {length(kForward), length(kBackward)}};
}

// It takes and gives lengths that are `Wide`, and works in `L`, which holds those up to the limit.
template <class Wide, class L>
class Contractor {
 public:
  Contractor(const CostGraph<Wide>& graph, Wide limit, Workers& workers)
      : limit_(static_cast<L>(limit)),
        is_symmetric_(std::ranges::all_of(
            graph.items, [](const CostArc<Wide>& arc) { return arc.length[0] == arc.length[1]; })),
        workers_(workers),
        searches_(workers) {
    graph_.nodes.resize(graph.size());
    graph_.arcs.resize(graph.items.size());
    workers.for_each_item(graph.size(), [&](Vertex v, unsigned) {
      CostArc<L>* first = graph_.arcs.data() + graph.starts[v];
      CostArc<L>* end = first;
      for (const CostArc<Wide>& arc : graph[v]) {
        if (std::min(arc.length[0], arc.length[1]) <= limit) *end++ = converted<L>(arc, limit);
      }
      graph_.nodes[v] = {graph.starts[v], static_cast<uint32_t>(end - first), v, 0, 0, true, false};
    });
  }

  Contraction<Wide> run() {
    while (may_shrink()) {
      const std::vector<Vertex> leaving = choose();
      if (leaving.size() <= graph_.nodes.size() / kLeastShare) break;
      take_out(leaving);
    }
    next_ = {};
    needs_ = Array<Needs>();
    result_.core.reserve(graph_.nodes.size(), graph_.arcs.size());
    for (Vertex v = 0; v < graph_.nodes.size(); ++v) {
      workers_.poll_at(v);
      for (const CostArc<L>& arc : graph_.arcs_of(v))
        result_.core.add(converted<Wide>(arc, limit_));
      result_.core.close();
      result_.core_vertices.push_back(graph_.nodes[v].original);
    }
    return std::move(result_);
  }

 private:
  using Node = typename Remaining<L>::Node;

  uint32_t find_shortcuts(Vertex v, Needs* needs, unsigned thread, uint32_t most = UINT32_MAX) {
    return searches_.get(thread, graph_.nodes.size(), limit_, is_symmetric_)
        .find_shortcuts(graph_, v, needs, most);
  }

  uint32_t priority_of(Vertex v, unsigned thread) {
    if (graph_.nodes[v].degree > kMostNeighbors) return kNever;
    uint32_t removed = 0;
    for (const CostArc<L>& arc : graph_.arcs_of(v)) {
      removed += (arc.length[kForward] <= limit_) + (arc.length[kBackward] <= limit_);
    }
    const uint32_t most = 3 * removed / 2;
    Needs needs[kMostNeighbors];
    const uint32_t added = find_shortcuts(v, needs, thread, most);
    if (added > most) return kNever;
    // The depth spreads the rounds evenly over the graph.
    return 1000 * added / std::max(removed, 1U) + 100 * graph_.nodes[v].depth;
  }

  // A sample spares a large graph the round that would show this.
  bool may_shrink() {
    constexpr uint64_t kSample = 1024;
    const uint64_t size = graph_.nodes.size();
    if (size < 16 * kSample) return true;
    uint64_t able = 0;
    for (uint64_t index = 0; index < kSample && able * kLeastShare < kSample; ++index) {
      able += priority_of(scramble(index) % size, 0) != kNever ? 1 : 0;
    }
    return able * kLeastShare >= kSample;
  }

  std::vector<Vertex> choose() {
    Array<Node>& nodes = graph_.nodes;
    workers_.for_each_item(nodes.size(), [&](Vertex v, unsigned thread) {
      if (nodes[v].is_stale) nodes[v].priority = priority_of(v, thread);
    });
    const auto key = [&](Vertex v) {
      return std::pair(nodes[v].priority, scramble(nodes[v].original));
    };
    workers_.for_each_item(nodes.size(), [&](Vertex v, unsigned) {
      const auto own = key(v);
      nodes[v].is_leaving = nodes[v].priority != kNever &&
                            std::ranges::all_of(graph_.arcs_of(v), [&](const CostArc<L>& arc) {
                              return own < key(arc.head);
                            });
    });
    std::vector<Vertex> leaving;
    for (Vertex v = 0; v < nodes.size(); ++v) {
      if (nodes[v].is_leaving) leaving.push_back(v);
    }
    return leaving;
  }

  void take_out(std::span<const Vertex> leaving) {
    needs_.resize(graph_.arcs.size());
    workers_.for_each_item(leaving.size(), [&](size_t index, unsigned thread) {
      const Vertex v = leaving[index];
      find_shortcuts(v, needs_.data() + graph_.nodes[v].first_arc, thread);
    });
    for (const Vertex v : leaving) {
      workers_.poll_at(result_.arcs_up.size());
      result_.rounds.add(graph_.nodes[v].original);
      for (CostArc<L> arc : graph_.arcs_of(v)) {
        arc.head = graph_.nodes[arc.head].original;
        result_.arcs_up.add(converted<Wide>(arc, limit_));
      }
      result_.arcs_up.close();
    }
    result_.rounds.close();
    rebuild(graph_.nodes.size() - leaving.size());
  }

  void rebuild(size_t staying) {
    const Array<Node>& nodes = graph_.nodes;
    number_.resize(nodes.size());
    next_.nodes.resize(staying);
    for (Vertex v = 0, number = 0; v < nodes.size(); ++v) {
      number_[v] = number;
      number += nodes[v].is_leaving ? 0 : 1;
    }
    const auto for_each_staying = [&](auto body) {
      workers_.for_each_item(nodes.size(), [&](Vertex v, unsigned) {
        if (!nodes[v].is_leaving) body(v, next_.nodes[number_[v]]);
      });
    };
    for_each_staying([&](Vertex v, Node& node) {
      node = nodes[v];
      node.first_arc = 0;
      for (const CostArc<L>& arc : graph_.arcs_of(v)) {
        node.first_arc += nodes[arc.head].is_leaving ? nodes[arc.head].degree - 1 : 1;
      }
    });
    uint64_t room = 0;
    for (Node& node : next_.nodes) room += std::exchange(node.first_arc, room);
    next_.arcs.clear();
    next_.arcs.resize(room);
    for_each_staying([&](Vertex v, Node& node) { rewire(v, node); });
    std::swap(graph_, next_);
  }

  // Writes the vertex's next list, with shortcuts in place of its arcs to leaving vertices.
  void rewire(Vertex v, Node& node) {
    CostArc<L>* const first = next_.arcs.data() + node.first_arc;
    CostArc<L>* end = first;
    node.is_stale = false;
    for (const CostArc<L>& arc : graph_.arcs_of(v)) {
      const Node& neighbor = graph_.nodes[arc.head];
      if (!neighbor.is_leaving) {
        *end++ = {number_[arc.head], {arc.length[kForward], arc.length[kBackward]}};
        continue;
      }
      node.is_stale = true;
      node.depth = std::max(node.depth, neighbor.depth + 1);
      const std::span<const CostArc<L>> onward = graph_.arcs_of(arc.head);
      const Needs* needs = needs_.data() + neighbor.first_arc;
      const size_t i = std::ranges::find(onward, v, &CostArc<L>::head) - onward.begin();
      for (size_t j = 0; j < onward.size(); ++j) {
        const bool out = (needs[i] >> j & 1) != 0;
        const bool in = (needs[j] >> i & 1) != 0;
        if (!out && !in) continue;
        *end++ = {number_[onward[j].head],
                  {out ? arc.length[kForward] + onward[j].length[kForward] : kFar<L>,
                   in ? arc.length[kBackward] + onward[j].length[kBackward] : kFar<L>}};
      }
    }
    node.degree = node.is_stale ? merge_parallel({first, end}) : end - first;
  }

  static size_t merge_parallel(std::span<CostArc<L>> arcs) {
    std::ranges::sort(arcs, {}, &CostArc<L>::head);
    size_t size = 0;
    for (const CostArc<L>& arc : arcs) {
      if (size == 0 || arcs[size - 1].head != arc.head) arcs[size++] = arc;
      for (const Direction way : kDirections) {
        arcs[size - 1].length[way] = std::min(arcs[size - 1].length[way], arc.length[way]);
      }
    }
    return size;
  }

  L limit_;
  bool is_symmetric_;
  Workers& workers_;
  PerThread<WitnessSearch<L>> searches_;
  Remaining<L> graph_;
  Remaining<L> next_;
  Array<Needs> needs_;
  Array<Vertex> number_;
  Contraction<Wide> result_;
};

}  // namespace

template <class L>
Contraction<L> contract(const CostGraph<L>& graph, L limit, Workers& workers) {
  return with_narrowest(
      limit, [&]<class Sum>(Sum) { return Contractor<L, Sum>(graph, limit, workers).run(); });
}

#define APSP2_INSTANTIATE(L) template Contraction<L> contract(const CostGraph<L>&, L, Workers&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
