#include "postgres/follow/change_log.h"

#include <unordered_map>

#include "core/changes/changed_result.h"
#include "core/format/memory_chunks.h"
#include "postgres/store/vertex_table.h"

namespace apsp2::pg {

struct ChangeLog::State {
  std::shared_ptr<PackedResult> stored;
  ChangeSet changes;
  HeldVertices vertices;
};

// Rows that came and went again cancel out here, before any expression can fail on them.
struct ChangeLog::Batch {
  struct Row {
    int64 count;
    HeapTuple fields;
  };

  Arena memory;
  TupleDesc columns = nullptr;
  std::unordered_map<std::string, size_t> places;
  std::vector<Row> rows;
  int64 fetched = 0;
  bool has_own = false;
};

namespace {

// Plain C: it needs a `call` around it. It gives the same bytes for equal values, however stored.
HeapTuple plain_copy(TupleDesc columns, Datum* values, bool* is_null) {
  for (int i = 0; i < columns->natts; ++i) {
    is_null[i] |= i < ChangeTable::kOwnColumns;
    if (!is_null[i] && TupleDescAttr(columns, i)->attlen == -1)
      values[i] = PointerGetDatum(PG_DETOAST_DATUM(values[i]));
  }
  return heap_form_tuple(columns, values, is_null);
}

std::string bytes_of(HeapTuple row) {
  const char* start = reinterpret_cast<const char*>(row->t_data);
  return {start + SizeofHeapTupleHeader, start + row->t_len};
}

}  // namespace

ChangeLog::ChangeLog(const Following& following, int64 key) : following_(following), key_(key) {}

ChangeLog::~ChangeLog() = default;

bool ChangeLog::leads_to(const Horizon& horizon, int64 key) const {
  return key == key_ && !is_void_ && errors_before_ == errors_raised && horizon.covers(horizon_);
}

bool ChangeLog::fetch(const Horizon& horizon, Batch& batch) {
  // A change takes as long to work in as this many edges take to read.
  constexpr int64 kEdgesPerChange = 16;
  constexpr int64 kLeastRowsAtOnce = 2000;
  const auto in_batch = batch.memory.use();
  Datum values[MaxHeapAttributeNumber];
  bool is_null[MaxHeapAttributeNumber];
  const auto take = [&](HeapTuple row, TupleDesc columns) {
    if (!stored_) {
      stored_ = PackedResult::open(following_.tables()[kBlockTable], key_);
      most_rows_at_once_ = static_cast<int64>(stored_->graph().arc_count()) / kEdgesPerChange;
    }
    if (batch.columns == nullptr) batch.columns = call(CreateTupleDescCopy, columns);
    heap_deform_tuple(row, columns, values, is_null);
    const int16 sign = DatumGetInt16(values[ChangeTable::kSign]);
    if (sign == 0 || ++batch.fetched > std::max(most_rows_at_once_, kLeastRowsAtOnce)) return false;
    batch.has_own |= DatumGetInt64(values[ChangeTable::kStamp]) == horizon.own();
    HeapTuple fields = call(plain_copy, columns, values, is_null);
    const auto [place, is_new] = batch.places.try_emplace(bytes_of(fields), batch.rows.size());
    if (is_new) batch.rows.push_back({0, fields});
    batch.rows[place->second].count += sign;
    return true;
  };
  return std::ranges::all_of(horizon.since(horizon_), [&](const ChangeTable::Range& range) {
    return following_.changes().scan(range, current_snapshot(), take);
  });
}

ChangeLog::State& ChangeLog::own_state() {
  result_.reset();
  if (!state_) {
    StoredResult& graph = stored_->graph();
    state_ = std::make_shared<State>(
        State{stored_, ChangeSet(graph),
              HeldVertices(following_.rows().id_type(), graph.manifest().vertex_count)});
  } else if (state_.use_count() > 1) {
    state_ = std::make_shared<State>(*state_);
  }
  return *state_;
}

bool ChangeLog::apply(const Batch& batch) {
  const ErrorContext context = following_.context();
  const FollowedRows::Evaluator evaluate(following_.rows());
  const VertexTable table(following_.tables()[kVertexTable]);
  VertexTable::Finder finder(table);
  const auto position_of = [&](State& state, Datum id) {
    std::optional<Vertex> position = finder.position_of(id);
    require_intact(!position || *position < state.vertices.in_table(),
                   "a vertex has a wrong position");
    if (!position) position = state.vertices.position_of(id);
    if (position) return *position;
    state.vertices.add(id);
    return state.changes.add_vertex();
  };

  const auto in_batch = batch.memory.use();
  Datum fields[MaxHeapAttributeNumber];
  bool is_null[MaxHeapAttributeNumber];
  Datum used[MaxHeapAttributeNumber];
  bool is_unset[MaxHeapAttributeNumber];
  for (const auto& [count, stored_fields] : batch.rows) {
    check_interrupts();
    heap_deform_tuple(stored_fields, batch.columns, fields, is_null);
    for (size_t i = 0; const size_t place : following_.captured_places()) {
      used[i] = fields[ChangeTable::kOwnColumns + place];
      is_unset[i++] = is_null[ChangeTable::kOwnColumns + place];
    }
    const FollowedRows::Row row = evaluate(used, is_unset);
    if (row.is_bad) return false;
    if (!row.ends[kSource] && !row.ends[kTarget]) continue;
    State& state = own_state();
    Vertex ends[2] = {};
    for (const End end : kEnds) {
      const std::optional<Datum>& id = row.ends[end];
      if (id) state.changes.count_end(ends[end] = position_of(state, *id), count);
    }
    for (const End from : kEnds) {
      if (row.costs[from] == kNoCost) continue;
      state.changes.count_arc({ends[from], ends[other_end(from)], row.costs[from], row.edge_id},
                              count);
    }
  }
  return held_bytes() <= current_limits().memory_bytes;
}

bool ChangeLog::catch_up(const Horizon& horizon) {
  if (horizon.since(horizon_).empty()) {
    horizon_ = horizon;
    return true;
  }
  Batch batch;
  if (!fetch(horizon, batch)) return false;
  std::erase_if(batch.rows, [](const Batch::Row& row) { return row.count == 0; });
  // A row can then go only once it has come.
  std::stable_partition(batch.rows.begin(), batch.rows.end(),
                        [](const Batch::Row& row) { return row.count > 0; });
  is_void_ = true;
  if (!batch.rows.empty() && !apply(batch)) return false;
  is_void_ = false;
  horizon_ = horizon;
  row_count_ += batch.fetched;
  if (batch.has_own) own_rows_read_in_ = std::max(own_rows_read_in_, GetCurrentSubTransactionId());
  return true;
}

std::shared_ptr<PackedResult> ChangeLog::changed_result() {
  struct Overlay {
    Overlay(std::shared_ptr<const State> given, const Metric& metric, Distance limit)
        : state(std::move(given)), graph(no_chunks, state->changes, metric, limit) {}
    std::shared_ptr<const State> state;
    InBackend<MemoryChunks> no_chunks;
    ChangedResult graph;
  };
  if (result_) return result_;
  const std::optional<Metric> metric = state_->changes.metric();
  if (!metric) return nullptr;
  const auto overlay = std::make_shared<Overlay>(
      state_, *metric, following_.definition().options.request(kSearch).max_distance);
  return result_ =
             std::make_shared<PackedResult>(std::shared_ptr<StoredResult>(overlay, &overlay->graph),
                                            state_->vertices, &state_->changes);
}

uint64_t ChangeLog::held_bytes() const {
  return (stored_ ? stored_->graph().held_bytes() : 0) +
         (state_ ? state_->changes.bytes() + state_->vertices.bytes() : 0) +
         (result_ ? result_->graph().held_bytes() : 0);
}

}  // namespace apsp2::pg
