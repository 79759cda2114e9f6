// Seeded generators of test graphs.
#pragma once

#include <vector>

#include "core/graph/graph.h"

namespace apsp2::test {

// May hold loops and repeated edges.
struct EdgeList {
  Vertex size = 0;
  std::vector<Edge> edges;
};

EdgeList path(Vertex size);
EdgeList cycle(Vertex size);
EdgeList grid(Vertex width, Vertex height);
EdgeList star(Vertex size);
EdgeList clique(Vertex size);
// Each vertex hangs from one of the `reach` before it, so a small reach makes a deep tree.
EdgeList tree(Vertex size, Vertex reach, uint64_t seed);
EdgeList barbell(Vertex clique_size, Vertex bar_length);
EdgeList random_graph(Vertex size, uint64_t edges, uint64_t seed);
// Preferential attachment.
EdgeList power_law(Vertex size, uint32_t edges_per_vertex, uint64_t seed);
// A row of layers, each joined to the next by a connected random bipartite graph.
EdgeList block_chain(Vertex layers, Vertex width, uint32_t percent, uint64_t seed);
// Cliques strung along a path.
EdgeList knotted_path(Vertex knots, Vertex knot_size, Vertex gap);
// A path of hubs, each with legs of random lengths up to `leg_length`.
EdgeList hubs_with_legs(Vertex hubs, Vertex gap, Vertex legs, Vertex leg_length, uint64_t seed);
// Trees, cycles and cliques of 1 to `largest` vertices.
EdgeList small_components(uint32_t count, Vertex largest, uint64_t seed);

EdgeList side_by_side(const std::vector<EdgeList>& graphs);
// The two graphs, with an edge from the last vertex of one to the first of the other.
EdgeList bridged(const EdgeList& left, const EdgeList& right);
// The same graph under random vertex numbers.
EdgeList renumbered(EdgeList graph, uint64_t seed);

Graph to_graph(const EdgeList& list);

}  // namespace apsp2::test
