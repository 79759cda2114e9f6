#include "postgres/store/cache_validity.h"

#include <bitset>

#include "postgres/bridge/guard.h"

namespace apsp2::pg {
namespace {

// Relations that share a bit only cost each other a reload.
std::bitset<4096> watched;

void void_caches() {
  ++cache_generation;
}

void on_relation_change(Datum /*unused*/, Oid relation) {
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
  call(RegisterXactCallback, on_transaction_end, nullptr);
  call(RegisterSubXactCallback, on_subtransaction, nullptr);
}

void watch_relation(Oid relation) {
  watched[relation % watched.size()] = true;
}

}  // namespace apsp2::pg
