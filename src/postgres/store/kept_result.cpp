#include "postgres/store/kept_result.h"

#include <list>

#include "postgres/bridge/locks.h"
#include "postgres/store/population.h"

namespace apsp2::pg {
namespace {

constexpr size_t kMostKeptResults = 64;
constexpr uint64_t kMostKeptBytes = 24 << 20;

// The last used comes first.
std::list<std::shared_ptr<KeptResult>> kept_results;

std::pair<int, uint64_t> memory_settings() {
  return {work_mem, current_limits().memory_bytes};
}

std::shared_ptr<KeptResult> find_kept(Oid result) {
  const auto found = std::ranges::find(kept_results, result, &KeptResult::result);
  if (found == kept_results.end()) return nullptr;
  kept_results.splice(kept_results.begin(), kept_results, found);
  std::shared_ptr<KeptResult> kept = kept_results.front();
  // Whoever has changed one of these has told of it by the time that it lets go.
  for (const Oid table : std::span(kept->tables()).first(kChangeTable))
    call(LockRelationOid, table, AccessShareLock);
  if (kept->may_last()) return kept;
  kept_results.remove(kept);
  return nullptr;
}

void rest_all(XactEvent event, void* /*unused*/) {
  if (event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE) {
    std::erase_if(kept_results, [](const auto& kept) { return !kept->may_last(); });
    return;
  }
  uint64_t room = kMostKeptBytes;
  for (const auto& kept : kept_results) room -= kept->rest(room);
}

Tables watched_tables(Oid result, CatalogWatch& watch) {
  watch.add(result);
  const Tables tables = require_tables(result);
  for (const Oid table : tables) watch.add(table);
  require_populated(result, tables);
  return tables;
}

}  // namespace

void watch_kept_results() {
  call(RegisterXactCallback, rest_all, nullptr);
}

KeptResult::KeptResult(Oid result)
    : settings_(memory_settings()),
      result_(result),
      tables_(watched_tables(result, watch_)),
      run_(RunRecord::read(tables_[kRunTable])),
      up_to_key_{tables_[kRunTable], std::vector<Oid>(call(get_attnum, tables_[kRunTable], "key"))},
      vertices_(tables_[kVertexTable]) {
  run_.follows = is_following(tables_[kRunTable]);
  up_to_key_.types.back() = INT8OID;
}

Tables KeptResult::tables_of(Oid result) {
  const std::shared_ptr<KeptResult> kept = find_kept(result);
  return kept ? kept->tables() : require_tables(result);
}

std::shared_ptr<KeptResult> KeptResult::open(Oid result) {
  if (std::shared_ptr<KeptResult> kept = find_kept(result)) {
    if (kept->has_same_key()) return kept;
    kept_results.remove(kept);
  }
  auto opened = std::make_shared<KeptResult>(result);
  if (opened->may_last()) kept_results.push_front(opened);
  if (kept_results.size() > kMostKeptResults) kept_results.pop_back();
  return opened;
}

// What it holds was checked when it was read. An edit is looked for only so that the connection
// which has damaged a result hears of it at once.
bool KeptResult::may_last() const {
  return !watch_.is_void() && errors_before_ == errors_raised && settings_ == memory_settings() &&
         std::ranges::none_of(std::span(tables_).first(kChangeTable), may_have_written);
}

// A following result gets new rows in the same tables.
bool KeptResult::has_same_key() const {
  const int column = static_cast<int>(up_to_key_.types.size()) - 1;
  TableScan scan(up_to_key_);
  const auto matches = [&] {
    return !scan.is_null(column) && DatumGetInt64(scan.value(column)) == run_.key;
  };
  // A snapshot's row stays where it was written, which spares asking for the table's size.
  if (!run_.follows && scan.find_first_on(0)) return matches();
  return scan.next() && matches();
}

std::shared_ptr<PackedResult> KeptResult::packed() {
  if (!packed_) {
    std::shared_ptr<PackedResult> opened = PackedResult::open(tables_[kBlockTable], run_.key);
    vertices_.require_room_for(opened->graph().manifest().vertex_count);
    packed_ = std::move(opened);
  }
  packed_->renew();
  return packed_;
}

uint64_t KeptResult::rest(uint64_t most_bytes) {
  const uint64_t ids = vertices_.kept_ids().rest(most_bytes / 4);
  return ids + rest_readers(most_bytes - ids);
}

uint64_t KeptResult::rest_readers(uint64_t most_bytes) {
  if (!packed_) return 0;
  StoredResult& graph = packed_->graph();
  // Readers have tables with a place for each vertex, which they touch only here and there.
  const uint64_t tables = std::min<uint64_t>(graph.manifest().vertex_count * 8, kMostKeptBytes / 3);
  graph.cache().rest(most_bytes / 2);
  if (graph.held_bytes() + tables <= most_bytes) return graph.held_bytes() + tables;
  packed_.reset();
  return 0;
}

}  // namespace apsp2::pg
