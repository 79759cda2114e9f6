#include "postgres/store/cache_validity.h"

#include <bitset>

namespace apsp2::pg {
namespace {

// Relations that share a bit only cost each other a reload.
std::bitset<4096> watched;

void void_caches() {
  ++cache_generation;
}

// It is never destroyed, since watches with static storage may outlast it.
std::vector<CatalogWatch*>& watches() {
  static auto* all = new std::vector<CatalogWatch*>;
  return *all;
}

void on_object_change(Datum /*unused*/, int /*cache*/, uint32 /*hash*/) {
  ++catalog_generation;
  for (CatalogWatch* watch : watches()) watch->hear_of_change(InvalidOid);
}

void on_relation_change(Datum /*unused*/, Oid relation) {
  ++catalog_generation;
  for (CatalogWatch* watch : watches()) watch->hear_of_change(relation);
  if (relation == InvalidOid || watched[relation % watched.size()]) void_caches();
}

void on_transaction_end(XactEvent /*event*/, void* /*unused*/) {
  watched.reset();
  void_caches();
}

void on_subtransaction(SubXactEvent event, SubTransactionId /*own*/, SubTransactionId /*parent*/,
                       void* /*unused*/) {
  if (event == SUBXACT_EVENT_ABORT_SUB) void_caches();
}

}  // namespace

void watch_invalidations() {
  call(CacheRegisterRelcacheCallback, on_relation_change, 0);
  for (const int cache : {PROCOID, NAMESPACEOID})
    call(CacheRegisterSyscacheCallback, cache, on_object_change, 0);
  call(RegisterXactCallback, on_transaction_end, nullptr);
  call(RegisterSubXactCallback, on_subtransaction, nullptr);
}

void watch_relation(Oid relation) {
  watched[relation % watched.size()] = true;
}

CatalogWatch::CatalogWatch() {
  watches().push_back(this);
}

CatalogWatch::~CatalogWatch() {
  std::erase(watches(), this);
}

void CatalogWatch::add(Oid relation) {
  relations_.insert(std::ranges::upper_bound(relations_, relation), relation);
}

void CatalogWatch::hear_of_change(Oid relation) {
  if (relation != InvalidOid && !std::ranges::binary_search(relations_, relation)) return;
  is_void_ = true;
  void_caches();
}

}  // namespace apsp2::pg
