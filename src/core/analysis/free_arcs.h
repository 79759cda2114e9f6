// Counting routes needs an order in which each vertex comes after all that lead to it. Lengths give
// one only if no arc is free. Vertices that reach one another at no cost form a group:
//
// - In a tree of two-way arcs, one way leads from each member to each other. So the routes go from
//   an entry node for each member, through one hub node, to the members themselves.
// - Any other group is a tangle, whose ways are too hard to count. Of tied routes, only those with
//   the fewest steps within tangles are kept.
#pragma once

#include "core/analysis/route_graph.h"

namespace apsp2 {

// The groups of a graph. Nodes are numbered after the vertices: each hub, and then its entries.
struct FreeGroups {
  struct Node {
    Vertex member;  // kNoVertex for a hub.
    Vertex parent;  // The entry of the next member towards the tree's root, which is earlier.
    Vertex hub;
    Vertex end;  // Of the hub's entries.
  };

  // From the heads of each vertex's free arcs.
  FreeGroups(Lists<Vertex> free_arcs, const Workers& workers);

  Vertex vertex_count() const { return group_of.size(); }
  Vertex node_count() const { return vertex_count() + nodes.size(); }
  const Node& node(Vertex number) const { return nodes[number - vertex_count()]; }

  std::vector<Vertex> group_of;
  std::vector<Vertex> entry_of;  // The vertex itself, unless it is in a tree.
  std::vector<Node> nodes;
  bool has_tangles = false;
};

// One thread's work on the routes from one source after another.
class FreeRoutes {
 public:
  FreeRoutes(const FreeGroups& groups, uint64_t arcs, const Workers& workers);

  // Takes the tight arcs from a source, which is first, and puts them in order. Valid until the
  // next call.
  const RouteGraph& ordered(const RouteGraph& tight);
  // Takes each node's dependency in that graph, and corrects those of the trees' members. Those of
  // the entries become 0.
  void share_within_trees(std::span<double> dependencies);

 private:
  static constexpr Vertex kFinished = Vertex{1} << 31;

  void count_tangled_steps(const RouteGraph& tight);
  template <class Visit>
  void for_each_head(const RouteGraph& tight, Vertex node, Visit visit) const;

  const FreeGroups& groups_;
  const Workers& workers_;
  RouteGraph routes_;
  Array<Vertex> index_of_;  // Of each vertex in the tight graph.
  Array<uint32_t> tangled_steps_;
  Array<Vertex> place_of_;  // Of each node in the order; kNoVertex between calls.
  std::vector<Vertex> pending_;
  Array<double> leaving_;
};

// The most that free arcs add to the memory of counting routes.
uint64_t free_arc_bytes(uint64_t vertices, uint64_t arcs, uint64_t free_arcs, unsigned threads);

}  // namespace apsp2
