#include "core/store/distances.h"

#include "core/oracle/oracle_distances.h"
#include "core/store/list_distances.h"
#include "core/tiles/tile_distances.h"

namespace apsp2 {

std::unique_ptr<Distances> open_distances(StoredGraph& graph, size_t tile_cache_bytes) {
  const Layout layout = graph.manifest().layout;
  if (layout == Layout::kTiles) return std::make_unique<TileDistances>(graph, tile_cache_bytes);
  if (layout == Layout::kLists) return std::make_unique<ListDistances>(graph);
  return std::make_unique<OracleDistances>(graph);
}

}  // namespace apsp2
