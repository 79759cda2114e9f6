#include "postgres/store/packed_result.h"

namespace apsp2::pg {

PackedResult::PackedResult(Oid blocks, int64 key)
    : blocks_(blocks),
      key_(key),
      reader_(std::in_place, blocks, key),
      generation_(cache_generation),
      graph_(std::make_shared<StoredResult>(*reader_, reader_->format_version())),
      search_(*graph_) {
  watch_relation(blocks);
}

PackedResult::PackedResult(std::shared_ptr<StoredResult> graph, const HeldVertices& vertices,
                           const ChangeSet* changes)
    : graph_(std::move(graph)), held_vertices_(&vertices), changes_(changes), search_(*graph_) {}

std::shared_ptr<PackedResult> PackedResult::open(Oid blocks, int64 key) {
  static std::vector<std::weak_ptr<PackedResult>> in_use;
  std::erase_if(in_use, [](const auto& other) { return other.expired(); });
  for (const auto& other : in_use) {
    std::shared_ptr<PackedResult> result = other.lock();
    if (result->is_current(blocks, key)) return result;
  }
  auto result = std::make_shared<PackedResult>(blocks, key);
  in_use.push_back(result);
  return result;
}

}  // namespace apsp2::pg
