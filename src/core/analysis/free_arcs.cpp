#include "core/analysis/free_arcs.h"

#include <deque>

#include "core/search/strong_components.h"

namespace apsp2 {
namespace {

Graph with_reverse(Lists<Vertex> arcs) {
  Lists<Vertex> reverse = Lists<Vertex>::grouped(arcs.size(), [&](auto emit) {
    for (Vertex v = 0; v < arcs.size(); ++v) {
      for (const Vertex u : arcs[v]) emit(u, v);
    }
  });
  return Graph::directed(Graph(std::move(arcs)), Graph(std::move(reverse)));
}

}  // namespace

FreeGroups::FreeGroups(Lists<Vertex> free_arcs, const Workers& workers)
    : group_of(free_arcs.size()), entry_of(free_arcs.size()) {
  const Graph graph = with_reverse(std::move(free_arcs));
  const Graph reversed = graph.reversed();
  const Lists<Vertex> groups = strong_components(graph, workers);
  std::vector<Vertex> rank_of(graph.size());
  for (Vertex group = 0, rank = 0; group < groups.size(); ++group) {
    for (const Vertex v : groups[group]) {
      group_of[v] = group;
      entry_of[v] = v;
      rank_of[v] = rank++;
    }
  }
  // Each member but the first has an arc to an earlier one. In a tree, it has that arc and its
  // reverse, and no other with an earlier member.
  const auto only_earlier = [&](Vertex v, std::span<const Vertex> neighbors) {
    workers.poll_at(rank_of[v]);
    const auto is_earlier = [&](Vertex u) {
      return group_of[u] == group_of[v] && rank_of[u] < rank_of[v];
    };
    return std::ranges::count_if(neighbors, is_earlier) == 1
               ? *std::ranges::find_if(neighbors, is_earlier)
               : kNoVertex;
  };
  const auto parent_of = [&](Vertex v) {
    const Vertex parent = only_earlier(v, graph.neighbors(v));
    return parent == only_earlier(v, reversed.neighbors(v)) ? parent : kNoVertex;
  };
  for (Vertex group = 0; group < groups.size(); ++group) {
    const std::span<const Vertex> members = groups[group];
    if (members.size() == 1) continue;
    if (std::ranges::count(members.subspan(1), kNoVertex, parent_of) > 0) {
      has_tangles = true;
      continue;
    }
    const Vertex hub = node_count();
    const Vertex end = hub + 1 + members.size();
    nodes.push_back({kNoVertex, kNoVertex, hub, end});
    for (const Vertex v : members) {
      entry_of[v] = node_count();
      nodes.push_back({v, v == members[0] ? kNoVertex : entry_of[parent_of(v)], hub, end});
    }
  }
}

FreeRoutes::FreeRoutes(const FreeGroups& groups, uint64_t arcs, const Workers& workers)
    : groups_(groups),
      workers_(workers),
      routes_(groups.node_count(), arcs + groups.nodes.size()),
      index_of_(groups.vertex_count()),
      tangled_steps_(groups.vertex_count(), 0),
      place_of_(groups.node_count(), kNoVertex),
      leaving_(groups.nodes.size()) {}

void FreeRoutes::count_tangled_steps(const RouteGraph& tight) {
  for (const Vertex v : std::span(tight.order.data(), tight.size)) tangled_steps_[v] = UINT32_MAX;
  tangled_steps_[tight.order[0]] = 0;
  std::deque<Vertex> pending = {tight.order[0]};
  for (size_t step = 1; !pending.empty(); ++step) {
    workers_.poll_at(step);
    const Vertex v = pending.front();
    pending.pop_front();
    for (const Vertex u : tight.heads_at(index_of_[v])) {
      const bool is_tangled =
          groups_.group_of[u] == groups_.group_of[v] && groups_.entry_of[u] == u;
      const uint32_t steps = tangled_steps_[v] + (is_tangled ? 1 : 0);
      if (steps >= tangled_steps_[u]) continue;
      tangled_steps_[u] = steps;
      is_tangled ? pending.push_back(u) : pending.push_front(u);
    }
  }
}

template <class Visit>
void FreeRoutes::for_each_head(const RouteGraph& tight, Vertex node, Visit visit) const {
  if (node >= groups_.vertex_count()) {
    const FreeGroups::Node& at = groups_.node(node);
    if (node != at.hub) return visit(at.hub);
    for (Vertex entry = node + 1; entry < at.end; ++entry) visit(groups_.node(entry).member);
    return;
  }
  // A step within a tree adds nothing to the count, so this leaves it out.
  for (const Vertex u : tight.heads_at(index_of_[node])) {
    const uint32_t within = groups_.group_of[u] == groups_.group_of[node] ? 1 : 0;
    if (tangled_steps_[u] == tangled_steps_[node] + within) visit(groups_.entry_of[u]);
  }
}

// The reverse of the order in which a depth-first walk finishes the nodes. A cycle is left only if
// it has an arc so cheap that it ties with a free one, and then the arc that closes it is dropped.
const RouteGraph& FreeRoutes::ordered(const RouteGraph& tight) {
  for (size_t at = 0; at < tight.size; ++at) index_of_[tight.order[at]] = at;
  if (groups_.has_tangles) count_tangled_steps(tight);
  routes_.size = 0;
  pending_.assign(1, groups_.entry_of[tight.order[0]]);
  for (size_t step = 1; !pending_.empty(); ++step) {
    workers_.poll_at(step);
    const Vertex node = pending_.back();
    pending_.pop_back();
    if (node >= kFinished) {
      routes_.order[routes_.size++] = node - kFinished;
    } else if (place_of_[node] == kNoVertex) {
      place_of_[node] = 0;
      pending_.push_back(node + kFinished);
      for_each_head(tight, node, [&](Vertex head) { pending_.push_back(head); });
    }
  }
  const std::span order(routes_.order.data(), routes_.size);
  std::ranges::reverse(order);
  for (size_t at = 0; at < order.size(); ++at) place_of_[order[at]] = at;
  uint64_t count = 0;
  for (size_t at = 0; at < order.size(); ++at) {
    workers_.poll_at(at + 1);
    for_each_head(tight, order[at], [&](Vertex head) {
      if (place_of_[head] > at) routes_.heads[count++] = head;
    });
    routes_.ends[at] = count;
  }
  for (const Vertex node : order) place_of_[node] = kNoVertex;
  return routes_;
}

// Where a route enters a tree says nothing of where it leaves. So, from the leaves up, a member
// gets the share that enters by one of its branches times what leaves by another.
void FreeRoutes::share_within_trees(std::span<double> dependencies) {
  const auto entering = [&](Vertex entry) -> double& { return dependencies[entry]; };
  const auto leaving = [&](Vertex entry) -> double& {
    return leaving_[entry - groups_.vertex_count()];
  };
  const auto passing = [&](Vertex entry) -> double& {
    return dependencies[groups_.node(entry).member];
  };
  for (const Vertex hub : std::span(routes_.order.data(), routes_.size)) {
    if (hub < groups_.vertex_count() || groups_.node(hub).hub != hub) continue;
    const double all = dependencies[hub];
    const Vertex end = groups_.node(hub).end;
    for (Vertex entry = hub + 1; entry < end; ++entry) {
      entering(entry) /= all;
      leaving(entry) = passing(entry);
      passing(entry) *= entering(entry);
    }
    for (Vertex entry = end - 1; entry > hub + 1; --entry) {
      workers_.poll_at(entry);
      const Vertex parent = groups_.node(entry).parent;
      const double in = entering(entry);
      // The routes that end at a member leave there, but do not pass it.
      const double out = leaving(entry) + 1;
      passing(entry) += in * (all - out) + std::max(1 - in, 0.0) * leaving(entry);
      passing(parent) += entering(parent) * out + in * leaving(parent);
      entering(parent) += in;
      leaving(parent) += out;
    }
    for (Vertex entry = hub + 1; entry < end; ++entry) entering(entry) = 0;
  }
}

uint64_t free_arc_bytes(uint64_t vertices, uint64_t arcs, uint64_t free_arcs, unsigned threads) {
  if (free_arcs == 0) return 0;
  // A tree of two members has the most nodes for its size: three.
  const uint64_t nodes = std::min(vertices, free_arcs) * 3 / 2;
  const uint64_t groups = vertices * 80 + free_arcs * 12 + nodes * 2 * sizeof(FreeGroups::Node);
  return groups + threads * (vertices * 40 + nodes * 60 + arcs * 12);
}

}  // namespace apsp2
