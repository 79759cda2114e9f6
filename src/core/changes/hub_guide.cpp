#include "core/changes/hub_guide.h"

namespace apsp2 {

HubGuide::HubGuide(StoredGraph& changed, const ChangeSet& changes)
    : changes_(changes),
      scale_(static_cast<uint64_t>(changes.scale())),
      alone_(1, [&changed] { changed.poll(); }),
      claim_(changed.claim()) {}

std::unique_ptr<HubGuide> HubGuide::make(StoredGraph& changed, const ChangeSet& changes) {
  StoredResult& stored = changes.stored();
  if (!changed.metric().is_narrow() || !stored.distances().has_hubs()) return nullptr;
  auto guide = std::make_unique<HubGuide>(changed, changes);
  return guide->join_shortcuts() ? std::move(guide) : nullptr;
}

std::span<const Hub> HubGuide::hubs_of(Vertex v, Direction direction) {
  hubs_.clear();
  if (v < changes_.stored().manifest().vertex_count) {
    changes_.stored().distances().read_hubs(v, direction, hubs_);
  } else {
    hubs_.push_back({v, 0});
  }
  if (scale_ != 1) {
    for (Hub& hub : hubs_) hub.length *= scale_;
  }
  hubs_read_ += hubs_.size();
  return hubs_;
}

bool HubGuide::join_shortcuts() {
  std::vector<std::pair<Vertex, CostArc<Length>>> shortcuts;
  changes_.for_each_touched([&](Vertex tail, const ChangeSet::Patches& patches) {
    alone_.poll();
    for (const ChangeSet::Patch& patch : patches.list) {
      if (patch.is_shorter) shortcuts.emplace_back(tail, patch.arc);
    }
  });
  shortcut_count_ = shortcuts.size();

  // A larger graph would take as long to search as the changed one does.
  const uint64_t most_arcs = 4 * changes_.stored().arc_count();
  const uint64_t fixed_bytes = uint64_t{changes_.vertex_count()} * sizeof(uint64_t);
  std::vector<std::vector<CostArc<uint64_t>>> from_hubs;
  const auto place_of = [&](Vertex hub) {
    const uint32_t place = places_.find_or_add(hub, hub_at_.size());
    if (place == hub_at_.size()) {
      hub_at_.push_back(hub);
      from_hubs.emplace_back();
    }
    return place;
  };
  for (Vertex index = 0; index < shortcut_count_; ++index) {
    alone_.poll();
    const auto& [tail, arc] = shortcuts[index];
    for (const Hub& hub : hubs_of(tail, kBackward)) {
      const uint64_t length = hub.length + static_cast<uint64_t>(arc.length[kForward]);
      small_.items.push_back({shortcut_count_ + place_of(hub.key), {length, length}});
    }
    small_.close();
    for (const Hub& hub : hubs_of(arc.head, kForward)) {
      const uint32_t place = place_of(hub.key);
      from_hubs[place].push_back({index, {hub.length, hub.length}});
    }
    if (hubs_read_ > most_arcs) return false;
    if (!claim_.set_if_ample(fixed_bytes + 3 * hubs_read_ * sizeof(CostArc<uint64_t>)))
      return false;
  }
  if (!claim_.set_if_ample(fixed_bytes + hubs_read_ * sizeof(CostArc<uint64_t>))) return false;
  for (const auto& arcs : from_hubs) {
    small_.items.insert(small_.items.end(), arcs.begin(), arcs.end());
    small_.close();
  }
  search_.emplace(small_, alone_);
  to_target_.assign(changes_.vertex_count(), kFar<uint64_t>);
  return true;
}

void HubGuide::lower(Vertex hub, uint64_t length) {
  if (to_target_[hub] == kFar<uint64_t>) lowered_.push_back(hub);
  to_target_[hub] = std::min(to_target_[hub], length);
}

void HubGuide::aim(Vertex target) {
  if (!search_ || target == target_) return;
  target_ = kNoVertex;
  for (const Vertex hub : lowered_) to_target_[hub] = kFar<uint64_t>;
  lowered_.clear();
  CostSearch<uint64_t>& search = *search_;
  search.start({}, kBackward, kFar<uint64_t> / 2);
  for (const Hub& hub : hubs_of(target, kBackward)) {
    lower(hub.key, hub.length);
    const uint32_t place = places_.find(hub.key);
    if (place != FlatMap::kAbsent) search.offer(shortcut_count_ + place, hub.length);
  }
  while (search.next_length() != kFar<uint64_t>) {
    search.settle_level([](Vertex, Vertex, uint64_t) { return false; }, false);
  }
  for (const Vertex place : search.reached()) {
    if (place >= shortcut_count_) lower(hub_at_[place - shortcut_count_], search.length_to(place));
  }
  target_ = target;
}

uint64_t HubGuide::length_from(Vertex v) {
  uint64_t least = kFar<uint64_t>;
  for (const Hub& hub : hubs_of(v, kForward)) {
    least = std::min(least, hub.length + to_target_[hub.key]);
  }
  return least;
}

}  // namespace apsp2
