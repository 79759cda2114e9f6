#include "postgres/scan/executor/id_order.h"

#include "core/analysis/query/tile_sieve.h"

namespace apsp2::pg {
namespace {

constexpr int64_t kLookupsBeforeLines = 400;

}  // namespace

IdOrder::IdOrder(StoredResult& result, Vertices& vertices, std::span<const Box> boxes,
                 End first_end, bool first_descends, bool second_descends)
    : result_(result),
      vertices_(vertices),
      end_(first_end),
      descends_{first_descends, second_descends},
      lookups_left_(kLookupsBeforeLines) {
  for (const Box& box : boxes) boxes_.push_back(&box);
  if (union_at(other_end(end_), boxes_)->only_member() != kNoVertex) {
    // The pairs are all in one line of the other end.
    end_ = other_end(end_);
    descends_[1] = first_descends;
  }
  // A line that is worked out costs as much as its lookups.
  if (result.reading() == Reading::kPairByPair) lookups_left_ += vertices.count() / 4;
  leaders_.emplace(union_at(end_, boxes_), descends_[0], vertices);
}

Ids IdOrder::union_at(End end, std::span<const Box* const> boxes) const {
  if (boxes.size() <= 1) return boxes.empty() ? make_ids({}) : boxes[0]->ends[end];
  const size_t half = boxes.size() / 2;
  return make_ids(union_of(union_at(end, boxes.first(half))->cuts(),
                           union_at(end, boxes.subspan(half))->cuts(), IdScale{&vertices_}));
}

bool IdOrder::next_line() {
  do {
    check_interrupts();
    if (waiting_.empty()) {
      waiting_ = leaders_->next();
      result_.distances().expect(waiting_);
    }
    if (waiting_.empty()) return false;
    leader_ = waiting_.front();
    waiting_ = waiting_.subspan(1);
    part_ = result_.part_at(leader_);
  } while (end_ == kSource && leader_ - part_.first >= part_.sources);

  std::vector<const Box*> crossed = boxes_;
  if (crossed.size() > 1)
    std::erase_if(crossed,
                  [&](const Box* box) { return !box->ends[end_]->holds(leader_, vertices_); });
  if (crossed != crossed_ || !others_) {
    crossed_ = std::move(crossed);
    others_ = union_at(other_end(end_), crossed_);
    range_ = {kNoValue, 0};
    for (const Box* box : crossed_) {
      range_ = {std::min(range_.least, box->values.front()),
                std::max(range_.most, box->values.back() - 1)};
    }
  }
  last_walked_ = kNoVertex;
  return true;
}

void IdOrder::keep_wanted() {
  std::erase_if(pairs_, [&](const Pair& pair) {
    return std::ranges::none_of(crossed_,
                                [&](const Box* box) { return box->holds(pair, vertices_); });
  });
}

void IdOrder::look_up_some() {
  const std::span<const Vertex> some = walk_->next();
  if (some.empty()) return walk_.reset();
  result_.distances().look_up(end_, leader_, some, range_, pairs_);
  lookups_left_ -= some.size();
  last_walked_ = some.back();
  keep_wanted();
}

void IdOrder::sort_pairs() {
  const End other = other_end(end_);
  const Vertex count = vertices_.count();
  if (pairs_.size() < count / 16) {
    std::ranges::stable_sort(pairs_, [&](const Pair& a, const Pair& b) {
      return vertices_.compare(a.ends[other], b.ends[other]) == kBelow;
    });
  } else {
    const std::span<const Vertex> ranks = vertices_.ranks();
    const std::span<const Vertex> order = vertices_.order();
    by_rank_.assign(count, kNoValue);
    for (const Pair& pair : pairs_) by_rank_[ranks[pair.ends[other]]] = pair.value;
    pairs_.clear();
    for (Vertex rank = 0; rank < count; ++rank) {
      if (by_rank_[rank] != kNoValue)
        pairs_.push_back(pair_with(end_, leader_, order[rank], by_rank_[rank]));
    }
  }
  if (descends_[1]) std::ranges::reverse(pairs_);
}

void IdOrder::read_rest() {
  walk_.reset();
  // Listing a range is worth it only where a line is as long.
  const bool is_long =
      result_.reading() != Reading::kShortRows && part_.size > vertices_.count() / 64;
  std::optional<std::span<const Vertex>> listed;
  if (is_long || others_->is_list()) listed = others_->positions(vertices_).listed;
  if (listed) listed = listed_in(*listed, part_.first, part_.size);
  if (listed && prefers_lookups(result_.reading(), part_, listed->size())) {
    result_.distances().look_up(end_, leader_, *listed, range_, pairs_);
  } else {
    result_.distances().read(end_, leader_, range_, pairs_);
  }
  keep_wanted();
  if (last_walked_ != kNoVertex) {
    std::erase_if(pairs_, [&](const Pair& pair) {
      return vertices_.compare(pair.ends[other_end(end_)], last_walked_) !=
             (descends_[1] ? kBelow : kAbove);
    });
  }
  sort_pairs();
}

std::span<const Pair> IdOrder::next() {
  const Reading reading = result_.reading();
  pairs_.clear();
  while (pairs_.empty()) {
    if (!walk_) {
      if (!next_line()) return {};
      const bool finds_most = reading != Reading::kShortRows &&
                              part_.size > vertices_.count() / 4 &&
                              !(reading == Reading::kPairByPair && range_.most < part_.limit);
      if (finds_most && lookups_left_ > 0) walk_.emplace(others_, descends_[1], vertices_);
    }
    if (walk_ && lookups_left_ > 0) {
      look_up_some();
    } else {
      read_rest();
    }
  }
  return pairs_;
}

}  // namespace apsp2::pg
