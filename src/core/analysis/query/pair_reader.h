// Reads the pairs of some selections, in no order. For each part it picks the cheapest way: single
// lookups, the lines of a few vertices, a narrow range of each line, or the layout's cursor.
#pragma once

#include <atomic>

#include "core/analysis/query/range_lines.h"
#include "core/analysis/query/tile_sieve.h"

namespace apsp2 {

// A part whose pairs are wanted for their number only, and that has a row wherever there is a path.
struct WholePart {
  StoredPart part;
};

using PairBatch = std::variant<std::span<const Pair>, WholePart, TileBatch<uint8_t>,
                               TileBatch<uint16_t>, TileBatch<uint32_t>>;

class PairReader {
 public:
  struct Options {
    ValueRange within{};
    // A pair may be given in place of its reverse, where the two have the same distance.
    bool may_reverse = false;
    // WholePart may be given.
    bool only_counts = false;
    // Readers of the same selections that share this, from 0, share the work.
    std::atomic<uint64_t>* next_task = nullptr;
  };

  explicit PairReader(StoredResult& result) : PairReader(result, result.distances()) {}
  PairReader(StoredResult& result, Distances& distances)
      : result_(result), distances_(distances), range_lines_(result, distances) {}

  // The selections must last until the last batch.
  void start(std::span<const Selection> selections, const Options& options);
  // Valid until the next call.
  std::optional<PairBatch> next();
  // As `next`, and empty at the end.
  std::span<const Pair> next_pairs();
  // That of the last batch.
  const Selection& selection() const { return selections_.front(); }
  // Pairs outside the range are of no further use, but may still come.
  void narrow(ValueRange range);

 private:
  enum class Way : uint8_t { kOwnPairs, kLines, kRangeLines, kWhole, kCursor };

  bool next_part();
  void choose_way();
  bool cursor_beats_lines();
  bool looks_pairs_up() const;
  void start_lines(uint32_t task);
  bool next_task();
  bool claim();
  std::span<const Pair> read_line(Vertex vertex);
  std::optional<PairBatch> next_of_cursor();
  std::span<const Pair> keep_selected(std::optional<End> unchecked = {});
  template <class Cell>
  void list_pairs(const TileBatch<Cell>& batch);

  ValueRange range() const { return overlap(selection().hull(), options_.within); }
  Vertex count(End end) const { return end == kSource ? part_.sources : part_.size; }
  Vertex wanted_count(End end) const { return listed_[end] ? listed_[end]->size() : count(end); }

  StoredResult& result_;
  Distances& distances_;
  RangeLines range_lines_;
  Options options_;
  // Those that are not done.
  std::span<const Selection> selections_;
  Vertex next_position_ = 0;

  StoredPart part_{};
  std::optional<std::span<const Vertex>> listed_[2];
  Way way_ = Way::kLines;
  End line_end_ = kSource;

  // A task is a few lines, or a share of the cursor's work.
  uint32_t lines_per_task_ = 1;
  uint32_t task_count_ = 0;
  uint32_t tasks_seen_ = 0;
  uint64_t all_tasks_seen_ = 0;
  std::optional<uint64_t> claimed_;

  std::vector<Vertex> lines_;  // The vertices of this task's lines.
  size_t lines_read_ = 0;
  std::unique_ptr<Cursor> cursor_;
  bool is_in_cursor_ = false;
  std::optional<Batch> unsifted_;
  TileSieve sieve_;
  std::vector<Pair> pairs_;
};

}  // namespace apsp2
