#include "core/analysis/query/pair_reader.h"

#include "core/kernels/totals.h"

namespace apsp2 {

void PairReader::start(std::span<const Selection> selections, const Options& options) {
  selections_ = selections;
  options_ = options;
  next_position_ = 0;
  task_count_ = 0;
  tasks_seen_ = 0;
  all_tasks_seen_ = 0;
  claimed_.reset();
  lines_.clear();
  is_in_cursor_ = false;
}

void PairReader::narrow(ValueRange range) {
  options_.within = overlap(options_.within, range);
  if (is_in_cursor_) cursor_->narrow(options_.within.as_hops());
}

bool PairReader::next_part() {
  for (; !selections_.empty(); selections_ = selections_.subspan(1), next_position_ = 0) {
    const Positions* ends = selection().ends;
    while (!range().empty()) {
      result_.poll();
      const Vertex position =
          std::max(ends[kSource].from(next_position_), ends[kTarget].from(next_position_));
      if (position >= result_.manifest().vertex_count) break;
      part_ = result_.part_at(position);
      next_position_ = part_.first + part_.size;
      for (const End end : kEnds) {
        listed_[end].reset();
        if (ends[end].listed) listed_[end] = listed_in(*ends[end].listed, part_.first, count(end));
      }
      if (wanted_count(kSource) == 0 || wanted_count(kTarget) == 0) continue;
      choose_way();
      return true;
    }
  }
  return false;
}

bool PairReader::cursor_beats_lines() {
  // A cursor that searches does so from every source.
  constexpr Vertex kMostSourcesPerLine = 8;
  if (result_.reading() != Reading::kTiles &&
      wanted_count(line_end_) < part_.sources / kMostSourcesPerLine) {
    return false;
  }
  if (!cursor_) cursor_ = result_.open_cursor();
  return cursor_ && cursor_->beats_lines(part_, range().as_hops().most);
}

bool PairReader::looks_pairs_up() const {
  const auto& others = listed_[other_end(line_end_)];
  return others && prefers_lookups(result_.reading(), part_, others->size());
}

// The way decides what the tasks are, so it must not depend on what this reader has read or cached.
void PairReader::choose_way() {
  constexpr uint32_t kMostShares = 32;
  line_end_ = wanted_count(kSource) <= wanted_count(kTarget) ? kSource : kTarget;
  const End other = other_end(line_end_);
  const uint64_t line_pairs =
      uint64_t{wanted_count(line_end_)} *
      std::min<uint64_t>(count(other), uint64_t{kLookupCost} * wanted_count(other));
  const Work tile_work =
      uint64_t{block_count(part_.sources)} * block_count(part_.size) * kTileCells;
  const bool takes_tiles = tile_work / kLinePairWork < line_pairs && cursor_beats_lines();
  const bool needs_no_distances =
      options_.only_counts && selection().values.size() == 2 && range() == ValueRange{} &&
      !(result_.metric().is_directed && tells_below_from_above(selection().orders));

  tasks_seen_ = 0;
  if ((selection().orders & (kBelow | kAbove)) == 0) {
    way_ = Way::kOwnPairs;
  } else if (needs_no_distances && line_pairs > part_.size / 4) {
    way_ = Way::kWhole;
  } else if (range_lines_.pays(part_, range().as_hops(), wanted_count(line_end_),
                               takes_tiles ? tile_work : line_pairs * kLinePairWork)) {
    way_ = Way::kRangeLines;
  } else {
    way_ = takes_tiles ? Way::kCursor : Way::kLines;
  }
  if (way_ == Way::kWhole) {
    task_count_ = 1;
  } else if (way_ != Way::kCursor) {
    const bool reads_lines = way_ == Way::kLines && !looks_pairs_up();
    lines_per_task_ = reads_lines ? distances_.lines_at_once(line_end_) : 1;
    task_count_ = divide_up(wanted_count(line_end_), lines_per_task_);
  } else {
    const uint32_t shares = std::min(kMostShares, divide_up(block_count(part_.sources), 4U));
    task_count_ = options_.next_task != nullptr ? shares : 1;
  }
}

// Every reader passes all the tasks in the same order, and does those whose number it has drawn.
bool PairReader::claim() {
  if (options_.next_task == nullptr) return true;
  if (!claimed_) claimed_ = options_.next_task->fetch_add(1);
  if (all_tasks_seen_++ != *claimed_) return false;
  claimed_.reset();
  return true;
}

bool PairReader::next_task() {
  do {
    if (tasks_seen_ == task_count_ && !next_part()) return false;
    ++tasks_seen_;
  } while (!claim());
  return true;
}

std::span<const Pair> PairReader::keep_selected(std::optional<End> unchecked) {
  const Selection& wanted = selection();
  const bool checks_end = unchecked && listed_[*unchecked];
  if (!checks_end && wanted.orders == kAnyOrder && wanted.values.size() == 2) return pairs_;
  std::erase_if(pairs_, [&](const Pair& pair) {
    return !wanted.holds_value(pair.value) ||
           !wanted.holds_order(pair.ends[kSource], pair.ends[kTarget]) ||
           (checks_end && !std::ranges::binary_search(*listed_[*unchecked], pair.ends[*unchecked]));
  });
  return pairs_;
}

std::span<const Pair> PairReader::read_line(Vertex vertex) {
  result_.poll();
  pairs_.clear();
  const End other = other_end(line_end_);
  if (way_ == Way::kOwnPairs) {
    distances_.look_up(line_end_, vertex, {&vertex, 1}, range(), pairs_);
  } else if (way_ == Way::kRangeLines) {
    range_lines_.read(line_end_, vertex, range(), pairs_);
  } else if (looks_pairs_up()) {
    distances_.look_up(line_end_, vertex, *listed_[other], range(), pairs_);
    return keep_selected();
  } else {
    distances_.read(line_end_, vertex, range(), pairs_);
  }
  return keep_selected(other);
}

void PairReader::start_lines(uint32_t task) {
  const Vertex first = task * lines_per_task_;
  lines_.clear();
  lines_read_ = 0;
  for (Vertex at = first; at < std::min(first + lines_per_task_, wanted_count(line_end_)); ++at) {
    lines_.push_back(listed_[line_end_] ? (*listed_[line_end_])[at] : part_.first + at);
  }
  distances_.expect(lines_);
}

std::optional<PairBatch> PairReader::next_of_cursor() {
  const bool is_reversing = sieve_.owes_reverses();
  if (!is_reversing) unsifted_ = cursor_->next();
  if (!unsifted_) return std::nullopt;
  return std::visit(
      [&](const auto& batch) -> PairBatch {
        return is_reversing ? sieve_.sift_reverses(batch) : sieve_.sift(batch);
      },
      *unsifted_);
}

std::optional<PairBatch> PairReader::next() {
  while (true) {
    if (is_in_cursor_) {
      if (!range().empty()) {
        if (std::optional<PairBatch> batch = next_of_cursor()) return batch;
      }
      is_in_cursor_ = false;
    }
    if (lines_read_ < lines_.size()) return read_line(lines_[lines_read_++]);
    if (!next_task()) return std::nullopt;
    const uint32_t task = tasks_seen_ - 1;
    if (way_ == Way::kWhole) return WholePart{part_};
    if (way_ != Way::kCursor) {
      start_lines(task);
      continue;
    }
    // The sieve checks the ends, so that one tile can still stand for both directions.
    cursor_->start(part_, {.distances = range().as_hops(), .share = {task, task_count_}});
    sieve_.start(selection(), part_, options_.may_reverse);
    is_in_cursor_ = true;
  }
}

template <class Cell>
void PairReader::list_pairs(const TileBatch<Cell>& batch) {
  constexpr uint32_t kWords = kBlock / 64;
  pairs_.clear();
  const DistanceRange wanted = overlap(batch.range, range().as_hops());
  if (wanted.empty()) return;
  uint64_t marks[kBlock * kWords];
  TotalsKernels<Cell>::best().mark_cells(*batch.tile, batch.lines, wanted.most, marks);
  for (uint32_t word = 0; word < batch.lines * kWords; ++word) {
    const Vertex source = batch.first_source + word / kWords;
    const Cell* cells = batch.tile->line(word / kWords);
    for (uint64_t bits = marks[word]; bits != 0; bits &= bits - 1) {
      const uint32_t column = word % kWords * 64 + std::countr_zero(bits);
      if (column >= batch.columns) break;
      const Vertex target = batch.first_target + column;
      pairs_.push_back({{source, target}, cells[column]});
      if (column < batch.mirrored_columns) pairs_.push_back({{target, source}, cells[column]});
    }
  }
}

std::span<const Pair> PairReader::next_pairs() {
  while (const std::optional<PairBatch> batch = next()) {
    std::visit(
        [&](const auto& some) {
          if constexpr (requires { some.tile; }) list_pairs(some);
        },
        *batch);
    if (!pairs_.empty()) return pairs_;
  }
  return {};
}

}  // namespace apsp2
