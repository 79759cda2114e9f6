// A row for each pair.
#include "core/analysis/query/value_order.h"
#include "postgres/scan/executor/id_order.h"
#include "postgres/scan/executor/rows.h"
#include "postgres/store/carried_distance.h"

namespace apsp2::pg {
namespace {

class PairRows final : public Rows {
 public:
  explicit PairRows(CustomScanState* node) : Rows(node) {
    for (int column = 1; column <= kPairColumns; ++column)
      is_null_[column - 1] = (needed_ & only(column)) == 0;
    values_[kSourceMark - 1] = PointerGetDatum(&addresses_[kSource]);
    values_[kTargetMark - 1] = PointerGetDatum(&addresses_[kTarget]);
  }

  bool next() override {
    if (!is_started_ || next_ == pairs_.end()) {
      if (!read_more()) return false;
    }
    const Pair& pair = *next_++;
    const auto [source, target] = pair.ends;
    if ((needed_ & only(kSourceId)) != 0) values_[kSourceId - 1] = id_at(kSource, source);
    if ((needed_ & only(kTargetId)) != 0) values_[kTargetId - 1] = id_at(kTarget, target);
    const auto [first, second] =
        carries_distances_ ? carry(pair.value) : std::pair<int32, int32>(source, target);
    values_[kSourcePosition - 1] = Int32GetDatum(first);
    values_[kTargetPosition - 1] = Int32GetDatum(second);
    values_[kDistance - 1] = Int64GetDatum(pair.value);
    if (plan_.marks[kSource] != 0) {
      for (const End end : kEnds)
        ItemPointerSet(&addresses_[end], pair.ends[end], FirstOffsetNumber);
    }
    return true;
  }

 private:
  // Fetching the id that a join has just given would miss the processor's cache.
  Datum id_at(End end, Vertex position) {
    return output_ == Output::kOnePair && given_ids_[end] ? *given_ids_[end]
                                                          : opened_->vertices.id_at(position);
  }

  bool read_more() {
    if (!std::exchange(is_started_, true)) start();
    switch (output_) {
      case Output::kOnePair:
        pairs_ = std::exchange(has_found_, false) ? std::span<const Pair>(found_)
                                                  : std::span<const Pair>();
        break;
      case Output::kByIds:
        pairs_ = id_order_->next();
        break;
      case Output::kByDistance:
        pairs_ = value_order_->next();
        break;
      default:
        pairs_ = opened_->reader.next_pairs();
        if (plan_.wanted_rows == 0 && (needed_ & (only(kSourceId) | only(kTargetId))) != 0)
          opened_->vertices.expect_at_once(pairs_.size());
    }
    next_ = pairs_.begin();
    return !pairs_.empty();
  }

  void start() {
    Opened& open = opened();
    carries_distances_ = open.packed->held_vertices() != nullptr;
    const std::optional<Box> marked = marked_pair();
    output_ = marked ? Output::kPairs : plan_.output;
    if (output_ == Output::kOnePair) return find_pair(open);
    if (marked) filter_->forget(node_->ss.ps.plan->allParam);
    find_boxes(marked ? *marked : everything_);
    if (output_ == Output::kByIds) {
      id_order_.emplace(open.result, open.vertices, boxes_, plan_.first_end, plan_.descends[0],
                        plan_.descends[1]);
      return;
    }
    selections_ = selections_of(boxes_, open.vertices);
    if (output_ == Output::kPairs)
      return open.reader.start(selections_, {.next_task = next_task()});
    if (!value_order_)
      value_order_.emplace(open.result, plan_.descends[0], plan_.wanted_rows,
                           work_mem * size_t{1024});
    value_order_->start(selections_);
  }

  // This runs for each row of a join.
  void find_pair(Opened& open) {
    evaluator_.reset();
    found_.clear();
    has_found_ = true;
    NullableDatum values[2];
    call([&] {
      for (const End end : kEnds) values[end] = evaluator_.run(filter_->part(end).value());
    });
    for (const End end : kEnds) {
      if (values[end].isnull) return;
      equal_[end].clear();
      Comparison& comparison = filter_->part(end).comparison();
      comparison.find_equal(values[end].value, open.vertices, equal_[end]);
      given_ids_[end] = comparison.equal_id(values[end].value);
    }
    for (const Vertex source : equal_[kSource])
      open.result.distances().look_up(kSource, source, equal_[kTarget], {}, found_);
  }

  // When an update checks a row that has changed meanwhile, the scan gives only the pair that the
  // row was joined with, as a table would.
  std::optional<Box> marked_pair() {
    const EPQState* check = node_->ss.ps.state->es_epq_active;
    if (check == nullptr) return std::nullopt;
    std::optional<Box> box;
    for (const ExecAuxRowMark* mark : items<ExecAuxRowMark>(check->arowMarks)) {
      for (const End end : kEnds) {
        if (mark->rowmark->rowmarkId != plan_.marks[end]) continue;
        if (!box) box = everything_;
        bool is_null = false;
        const Datum address =
            call(ExecGetJunkAttribute, check->origslot, mark->ctidAttNo, &is_null);
        std::vector<Vertex> positions;
        if (!is_null)
          positions.push_back(
              ItemPointerGetBlockNumber(reinterpret_cast<ItemPointer>(DatumGetPointer(address))));
        box->ends[end] = make_ids(cuts_around(positions, opened_->vertices));
      }
    }
    return box;
  }

  Output output_ = Output::kPairs;
  bool carries_distances_ = false;
  std::span<const Pair> pairs_;
  std::span<const Pair>::iterator next_;
  ItemPointerData addresses_[2] = {};

  std::optional<IdOrder> id_order_;
  std::optional<ValueOrder> value_order_;
  std::vector<Vertex> equal_[2];
  std::optional<Datum> given_ids_[2];
  std::vector<Pair> found_;
  bool has_found_ = false;
};

}  // namespace

std::unique_ptr<Rows> pair_rows(CustomScanState* node) {
  return std::make_unique<PairRows>(node);
}

}  // namespace apsp2::pg
