// Each vertex's nearest centers, by one search from all of them.
#pragma once

#include "core/routing/ruled_graph.h"

namespace apsp2 {

struct AreaRequest {
  std::span<const Vertex> centers{};  // Without a repeat.
  uint64_t nearest = 1;
  bool is_inward = false;
  bool includes_self = true;
};

struct Served {
  Vertex vertex;
  uint32_t center;  // Its index.
  uint32_t rank;    // From 1.
  Length length;
  const Way* way;  // With `previous`, the step towards the center. Null at the center itself.
  Vertex previous;
};

// They come nearest first. A center is its own nearest; otherwise the earlier of tied ones is.
using ServedVisitor = std::function<void(const Served&)>;
void service_areas(RuledGraph& graph, const AreaRequest& request, const ServedVisitor& visit);

// The same between the nodes of a loaded graph, which has had its closures.
void search_areas(RuledGraph& graph, const WayLists& lists, const AreaRequest& request,
                  const ServedVisitor& visit);

}  // namespace apsp2
