#include "core/search/hop_walker.h"

namespace apsp2 {
namespace {

// A walk is wide if it reaches more than one vertex in so many.
constexpr size_t kWideShare = 32;

}  // namespace

bool HopWalker::walk_stored(Vertex root, Direction direction, Distance limit, Array<Reached>& out) {
  const auto has_read_enough = [&](auto...) { return stored_.arcs.work() >= load_at_work_; };
  stored_.arcs.select(part_);
  stored_.start(root, direction);
  while (!has_read_enough() && stored_.next_length() < std::min(limit, kFar<Distance>)) {
    stored_.settle_level(has_read_enough);
  }
  if (has_read_enough()) return false;
  out.assign(stored_.reached().begin(), stored_.reached().end());
  std::ranges::sort(out, {}, &Reached::vertex);
  return true;
}

void HopWalker::walk_loaded(Vertex root, Direction direction, Distance limit, Array<Reached>& out) {
  if (!loaded_) {
    stored_.start(root, direction);
    stored_.arcs.release();
    claim_.set(graph_.loaded_bytes<Vertex>(part_) + uint64_t{part_.size} * 2 * sizeof(Reached));
    hops_.assign(part_.size, kUnreachable);
    queue_.reserve(part_.size);
    loaded_ = graph_.load(part_);
  }
  for (const Vertex v : queue_) hops_[v] = kUnreachable;
  queue_.assign(1, root);
  hops_[root] = 0;
  flood(
      MemoryArcs(*loaded_, alone_), direction, queue_, 0,
      [known = hops_.data()](Vertex v, Distance hops) { return lower(known[v], hops); },
      [limit](Vertex, Distance hops) { return hops < limit; });
  if (queue_.size() * kWideShare < part_.size) {
    std::ranges::sort(queue_);
    for (const Vertex v : queue_) out.push_back({v, hops_[v]});
    return;
  }
  out.reserve(queue_.size());
  for (Vertex v = 0; v < part_.size; ++v) {
    if (hops_[v] != kUnreachable) out.push_back({v, hops_[v]});
  }
}

void HopWalker::search_expected(Vertex center, Direction direction, Distance limit) {
  // A lane search takes about as long as this many plain ones.
  constexpr size_t kLeastLanes = 6;
  std::vector<Vertex> roots;
  for (auto next = std::ranges::find(expected_, center);
       next != expected_.end() && roots.size() < kBlock; ++next) {
    if (part_.holds(*next)) roots.push_back(*next - part_.first);
  }
  if (roots.size() < kLeastLanes) return;
  lanes_.reset();
  if (!lanes_claim_.set_if_ample(SpreadSearch::memory_bytes(part_.size, limit, 1))) return;
  lanes_.emplace(direction == kForward ? *loaded_ : loaded_->reversed(), roots, limit, alone_);
  lane_roots_ = std::move(roots);
  lane_direction_ = direction;
  lane_limit_ = limit;
}

bool HopWalker::read_lane(Vertex root, Direction direction, Distance limit,
                          Array<Reached>& out) const {
  if (!lanes_ || direction != lane_direction_ || limit > lane_limit_) return false;
  const size_t lane = std::ranges::find(lane_roots_, root) - lane_roots_.begin();
  if (lane == lane_roots_.size()) return false;
  out.resize(part_.size);
  size_t count = 0;
  for (Vertex v = 0; v < part_.size; ++v) {
    out[count] = {v, lanes_->distance(lane, v)};
    count += out[count].distance != kUnreachable ? 1 : 0;
  }
  out.resize(count);
  return true;
}

void HopWalker::walk(Vertex center, Direction direction, Distance limit, Array<Reached>& out) {
  // Loading an arc takes a small share of the time that a search of the stored graph spends on it.
  constexpr uint64_t kLoadsPerVisit = 8;
  out.clear();
  if (!part_.holds(center)) {
    lanes_.reset();
    loaded_.reset();
    queue_.clear();
    const StoredPart part = graph_.part_at(center);
    load_at_work_ = stored_.arcs.work() + whole_search_work(graph_, part) / kLoadsPerVisit;
    part_ = part;
  }
  const Vertex root = center - part_.first;
  if (read_lane(root, direction, limit, out)) return;
  if (!loaded_ && walk_stored(root, direction, limit, out)) return;
  if (part_.size > kBlock && queue_.size() * kWideShare >= part_.size) {
    search_expected(center, direction, limit);
    if (read_lane(root, direction, limit, out)) return;
  }
  walk_loaded(root, direction, limit, out);
}

}  // namespace apsp2
