#pragma once

#include <span>
#include <vector>

#include "core/graph/row_counts.h"

namespace apsp2 {

// A range of positions that is computed and stored on its own: one component, or a batch of small
// ones that together fit a block. Its sources come first.
struct Part {
  Vertex first;
  Vertex size;
  Vertex sources;
  Distance diameter_bound;
  uint32_t components;
};

// The graph with its vertices put at the positions under which they are stored.
struct Arrangement {
  std::vector<Part> parts;  // Largest component first.
  Graph graph;              // By position, with neighbors numbered from their part's start.
  Array<Vertex> vertex_at;
  Array<uint32_t> component_at;
  uint32_t component_count = 0;
  uint64_t connected_pairs = 0;  // Ordered pairs that start at a source, direction aside.
  // If the arcs have a direction, a cost or an id. `graph` is then its shape.
  std::shared_ptr<const Network> network;
  Graph directed_hops;  // As `graph`, if there is direction and no cost.
  // By the given numbers, for a result that follows its edges. Writing the result uses them up.
  std::shared_ptr<RowCounts> row_counts;

  Metric metric() const { return network ? network->metric() : Metric{}; }
  Graph graph_of(const Part& part) const {
    return (directed_hops.is_directed() ? directed_hops : graph).slice(part.first, part.size);
  }
  // A hop has length 1.
  template <class L>
  CostGraph<L> costs_of(const Part& part, Workers& workers) const;

  // Of the arcs and what they carry, in all their forms.
  uint64_t graph_bytes() const;

  // Sets `graph` by `vertex_at` and each given vertex's number in its part.
  void place(const Graph& given, std::span<const Vertex> numbers, Workers& workers);
  // Sets `directed_hops` by `graph` and the network.
  void direct_hops(Workers& workers);
  // Moves the vertex at old_position[p] to p, which must be in the same part.
  void permute(std::span<const Vertex> old_position, Workers& workers);
};

}  // namespace apsp2
