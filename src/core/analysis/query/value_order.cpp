#include "core/analysis/query/value_order.h"

namespace apsp2 {
namespace {

constexpr size_t kLeastKept = 1024;
// Sorting more than this would hold up a cancel.
constexpr size_t kMostKept = 1 << 21;

uint64_t ends_of(const Pair& pair) {
  return uint64_t{pair.ends[kSource]} << 32 | pair.ends[kTarget];
}

}  // namespace

ValueOrder::ValueOrder(StoredResult& result, bool descends, size_t wanted, size_t memory_bytes)
    : reader_(result),
      descends_(descends),
      most_kept_(std::clamp(memory_bytes / (2 * sizeof(Pair)), kLeastKept, kMostKept)),
      first_kept_(std::clamp(wanted, kLeastKept, most_kept_)) {}

void ValueOrder::start(std::span<const Selection> selections) {
  selections_ = selections;
  kept_ = first_kept_;
  unread_ = {};
  bound_.reset();
  is_streaming_ = false;
}

ValueRange ValueOrder::before(Value value) const {
  return descends_ ? ValueRange{.least = value + 1} : ValueRange{.most = value - 1};
}

ValueRange ValueOrder::after(Value value) const {
  return descends_ ? ValueRange{.most = value - 1} : ValueRange{.least = value + 1};
}

void ValueOrder::run_round() {
  const auto place = [&](const Pair& pair) { return descends_ ? -pair.value : pair.value; };
  best_.clear();
  ValueRange wanted = unread_;
  reader_.start(selections_, {.within = wanted});
  for (std::span<const Pair> pairs; !(pairs = reader_.next_pairs()).empty();) {
    for (const Pair& pair : pairs) {
      if (!wanted.holds(pair.value)) continue;
      best_.push_back(pair);
      if (best_.size() < 2 * kept_) continue;
      std::ranges::nth_element(best_, best_.begin() + kept_ - 1, {}, place);
      best_.resize(kept_);
      bound_ = best_.back().value;
      wanted = overlap(wanted, before(*bound_));
    }
    reader_.narrow(wanted);
  }
  std::ranges::sort(best_, {},
                    [&](const Pair& pair) { return std::pair(place(pair), ends_of(pair)); });
  unread_ = bound_ ? overlap(unread_, after(*bound_)) : ValueRange{1, 0};
  kept_ = std::min(8 * kept_, most_kept_);
}

std::span<const Pair> ValueOrder::next_ties() {
  if (!std::exchange(is_streaming_, true)) {
    std::erase_if(best_, [&](const Pair& pair) { return pair.value != *bound_; });
    reader_.start(selections_, {.within = {*bound_, *bound_}});
  }
  for (std::span<const Pair> pairs; !(pairs = reader_.next_pairs()).empty();) {
    ties_.clear();
    for (const Pair& pair : pairs) {
      if (!std::ranges::binary_search(best_, ends_of(pair), {}, ends_of)) ties_.push_back(pair);
    }
    if (!ties_.empty()) return ties_;
  }
  is_streaming_ = false;
  bound_.reset();
  return {};
}

std::span<const Pair> ValueOrder::next() {
  if (bound_) {
    if (const std::span<const Pair> ties = next_ties(); !ties.empty()) return ties;
  }
  if (unread_.empty()) return {};
  run_round();
  return best_;
}

}  // namespace apsp2
