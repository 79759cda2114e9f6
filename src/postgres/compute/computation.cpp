#include "postgres/compute/computation.h"

#include <cmath>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "core/methods/compute.h"
#include "postgres/bridge/locks.h"
#include "postgres/bridge/statements.h"
#include "postgres/compute/messages.h"
#include "postgres/compute/publish.h"
#include "postgres/compute/replacement.h"
#include "postgres/compute/replication.h"
#include "postgres/compute/unfinished_files.h"
#include "postgres/input/search_path.h"
#include "postgres/reading/open_result.h"

namespace apsp2::pg {
namespace {

// Where each step ends on the progress bar.
constexpr double kReadEnd = 0.1;
constexpr double kLatestOrderEnd = 0.5;
constexpr double kMethodEnd = 0.95;
constexpr double kMethodSpanBeforeRows = 0.05;
constexpr double kRowsEnd = 0.6;

int64 new_key() {
  int64 key = 0;
  if (!pg_strong_random(&key, sizeof(key))) throw std::runtime_error("could not get random bytes");
  return key;
}

// Covers the arguments that decide which rows there are, or what they hold, but not the shard.
int64 fingerprint_of(const GivenGraph& given, const Options& options, Workers& workers) {
  const Graph& graph = given.shape;
  const std::string arguments =
      sentence(graph.size(), ' ', options.max_distance.value_or(-1), ' ', options.seed, ' ',
               options.landmarks.value_or(0), ' ', options.sources.value_or(""),
               options.max_cost ? shortest_text(*options.max_cost) : "");
  std::atomic<uint64_t> sum = 0;
  for (const char letter : arguments) sum = scramble(sum + static_cast<uint8_t>(letter));
  workers.for_each_item(graph.size(), [&](Vertex v, unsigned) {
    uint64_t hash = v;
    for (const Vertex u : graph.neighbors(v)) hash += scramble(uint64_t{v} << 32 | u);
    sum.fetch_add(scramble(hash), std::memory_order_relaxed);
  });
  return static_cast<int64>(sum.load() + (given.network ? given.network->fingerprint(workers) : 0));
}

double effective_components(const Arrangement& arrangement) {
  std::vector<Vertex> sizes(arrangement.component_count);
  for (const uint32_t component : arrangement.component_at) ++sizes[component];
  double pairs = 0;
  for (const double size : sizes) pairs += size * size;
  const double vertices = arrangement.graph.size();
  return pairs == 0 ? 1 : vertices * vertices / pairs;
}

// So that plans are good straight after the call. A small sample is enough for these columns.
void analyze(Oid table) {
  const LocalSettings settings;
  settings.set("default_statistics_target", "20");
  execute("ANALYZE " + sql_name(table));
}

}  // namespace

Computation::MemoryReturn::~MemoryReturn() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

Computation::Computation(const Options& options, std::optional<Reader> reader)
    : options_(options),
      reader_(std::move(reader)),
      limits_(current_limits()),
      input_(open_input()),
      engine_(limits_.threads) {}

std::optional<AsRole> Computation::as_reader() const {
  if (!reader_) return std::nullopt;
  return std::optional<AsRole>(std::in_place, reader_->role,
                               with_temporary_last(reader_->search_path));
}

GraphInput Computation::open_input() const {
  const std::optional<AsRole> reading = as_reader();
  return GraphInput(options_);
}

void Computation::define() {
  record_.options = options_;
  record_.options.source_column = input_.source_column();
  record_.options.target_column = input_.target_column();
  const Oid edge_table = input_.edge_source().table();
  if (edge_table != InvalidOid) record_.edge_table = sql_name(edge_table);
  record_.search_path =
      reader_ ? lasting_path(reader_->search_path, reader_->role, false)
              : lasting_path(namespace_search_path, GetUserId(), input_.reads_temporary_table());
}

// An edge that was committed after the snapshot and before the trigger would be lost. So writers
// are stopped first, and readers with them, since many transactions are both.
FollowedRows Computation::start_following(const Destination& destination) {
  require_read_committed("start to follow edges");
  define();
  FollowedRows rows(record_, destination.owner());
  require_capturable(with_descendants(rows.table()), destination.owner());
  const Oid result = destination.old_result();
  if (relation_facts(result).is_temporary) {
    throw cannot_follow("It is temporary, so other connections could not tell it of their changes.",
                        "Compute it under a schema's name, as in result => 'public.hops'.");
  }
  lock_together(result, find_all_tables(result), with_descendants(rows.table()),
                ShareRowExclusiveLock);
  record_.follows = true;
  return rows;
}

GivenGraph Computation::read(uint64_t memory_limit, const std::function<void()>& first) {
  GivenGraph graph;
  if (record_.follows) input_.count_rows();
  log_.run(Stage::kRead, 0, [&] {
    input_.mention_columns();
    {
      // A new snapshot, so that a call that had to queue does not compute from stale edges.
      call([] { PushActiveSnapshot(GetTransactionSnapshot()); });
      const Finally pop(PopActiveSnapshot);
      first();
      const std::optional<AsRole> reading = as_reader();
      input_.read(memory_limit, [&](uint64_t rows) {
        // The count of rows is not known ahead.
        constexpr double kHalfWayRows = 2e6;
        progress_.show(Stage::kRead, kReadEnd * rows / (rows + kHalfWayRows));
      });
    }
    input_.mention_rows();
    try {
      engine_.run([&](Workers& workers) {
        graph = input_.take_graph(workers);
        record_.fingerprint = fingerprint_of(graph, options_, workers);
      });
    } catch (const CostsOutOfRange&) {
      const std::optional<AsRole> reading = as_reader();
      throw input_.costs_out_of_range();
    }
    record_.vertex_count = graph.shape.size();
    record_.edge_count = static_cast<int64>(graph.edge_count());
    return counted(input_.row_count(), "row", "rows") + " gave " +
           counted(graph.shape.size(), "vertex", "vertices") + " and " +
           counted(graph.edge_count(), "edge", "edges");
  });
  progress_.show(Stage::kOrder, kReadEnd);
  return graph;
}

double Computation::elapsed_seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

Sized Computation::choose_method(GivenGraph graph) {
  // Planning labels can take several times as long as reading did, and tells nothing of its way.
  const auto show_progress = [&, reading = elapsed_seconds()] {
    const double planning = elapsed_seconds() - reading;
    order_end_ = std::lerp(kReadEnd, kLatestOrderEnd, planning / (planning + 4 * reading + 1));
    progress_.show(Stage::kOrder, order_end_);
  };
  Sized chosen{};
  log_.run(Stage::kOrder, 0, [&] {
    const auto choose = [&](Workers& workers) {
      chosen =
          Sizer(options_, input_, limits_, arranged(std::move(graph), input_.is_source(), workers))
              .choose(workers);
    };
    engine_.run(choose, {.now_and_then = show_progress});
    return counted(chosen.arrangement.component_count, "component", "components") + ", " +
           counted(chosen.arrangement.connected_pairs, "connected pair", "connected pairs") +
           (chosen.reason.empty() ? "" : "; " + chosen.reason);
  });
  if (!chosen.fits(limits_)) throw refusal(chosen, limits_, options_);
  announce(chosen, limits_);
  if (!options_.stores_rows()) {
    const double share_done = elapsed_seconds() / (elapsed_seconds() + chosen.seconds(limits_));
    order_end_ = std::max(order_end_, std::min(share_done, kLatestOrderEnd));
  }
  return chosen;
}

ResultShape Computation::shape_of(const Sized& work) const {
  ResultShape shape{.id_type = input_.id_type(),
                    .has_components = work.arrangement.component_count > 1,
                    .effective_components = effective_components(work.arrangement),
                    .has_chosen_sources = options_.chooses_sources(),
                    .may_lack_pairs = options_.may_lack_pairs(),
                    .kind = options_.arc_kind()};
  if (work.plan.layout->traits().reading == Reading::kShortRows) {
    double sources = 0;
    for (const Part& part : work.arrangement.parts) sources += part.sources;
    shape.listed_share = static_cast<double>(work.plan.pairs) / (sources * input_.ids().size());
  }
  return shape;
}

void Computation::begin_record(const Sized& work) {
  define();
  record_.key = new_key();
  record_.computed_at = {GetCurrentTimestamp()};
  record_.method_used = work.plan.method->name();
}

void Computation::run_method(const Sized& work, const Tables& tables,
                             const std::function<void()>& index_vertices) {
  BlockWriter blocks(tables[kBlockTable], record_.key, loading_);
  const double span = options_.stores_rows() ? kMethodSpanBeforeRows : kMethodEnd - order_end_;
  const auto show_progress = [&] {
    progress_.show(log_.current(), order_end_ + span * std::min(log_.fraction(), 1.0));
  };
  const auto write_vertices = [&] {
    time_writing([&] {
      VertexTable::write(tables[kVertexTable], input_.ids(), work.arrangement, loading_);
      show_progress();
      index_vertices();
    });
  };
  const auto store = [&](const Chunks& chunks) {
    // The size that was checked ahead is an estimate.
    const uint64_t size = work.table_bytes + block_table_bytes(work.plan, blocks.bytes_written() +
                                                                              chunks.bytes.size());
    if (size > limits_.result_bytes) {
      Sized grown = work;
      grown.disk_bytes = size;
      grown.search_fits = work.plan.method != kSearch && work.reason.empty();
      throw refusal(grown, limits_, options_);
    }
    time_writing([&] { blocks.write(chunks); });
  };
  engine_.run(
      [&](Workers& workers) {
        record_.is_exact =
            apsp2::compute(work.arrangement, work.request, work.plan, engine_, log_, workers);
      },
      {write_vertices, show_progress, store});
  if (record_.follows && record_.promise()->promised_bound(2) > 2)
    throw may_be_approximate(record_.method_used);
  progress_.show(Stage::kWrite, order_end_ + span);
  time_writing([&] { blocks.finish(); });
  stream_bytes_ = blocks.bytes_written();
}

void Computation::fill_rows(Oid result, const Sized& work, const ResultShape& shape,
                            const Tables& tables) {
  mark_unfinished(result);
  // Its triggers may call the functions, which need a record. The lasting one has this step's time.
  const bool has_triggers = OpenRelation(result)->trigdesc != nullptr;
  if (has_triggers) record_.write(tables[kRunTable]);
  PackedResult packed(tables[kBlockTable], record_.key);
  RowTable::fill(result, shape, input_.ids(), work.arrangement, packed.graph().distances(),
                 [&](double share) {
                   progress_.show(Stage::kWrite,
                                  std::lerp(order_end_ + kMethodSpanBeforeRows, kRowsEnd, share));
                 });
  if (has_triggers) execute("TRUNCATE " + sql_name(tables[kRunTable]));
  progress_.show(Stage::kWrite, kMethodEnd);
  analyze(result);
}

void Computation::write_record(const Tables& tables) {
  log_.record(Stage::kWrite, 0, writing_.count(),
              pretty_size(stream_bytes_) + " of blocks, written while the method ran" +
                  (options_.stores_rows() ? ", and then the rows and their indexes" : ""));
  for (const StageLog::Entry& entry : log_.entries()) {
    record_.stages.emplace_back(stage_name(entry.stage));
    record_.stage_seconds.push_back(entry.seconds);
    record_.stage_details.push_back(entry.detail);
  }
  record_.computed_at = {GetCurrentTimestamp()};
  record_.write(tables[kRunTable], loading_);
}

Oid Computation::compute(const Destination& destination, bool follows) {
  const Oid old_result = destination.old_result();
  if (old_result != InvalidOid) {
    require_not_being_read(old_result, "replace");
    require_not_newer_than_snapshot(old_result);
  }
  std::optional<FollowedRows> followed;
  if (follows) followed = start_following(destination);
  warn_of_publications(destination);
  remove_abandoned_files();
  GivenGraph graph = read(limits_.memory_bytes);
  if (old_result != InvalidOid) {
    require_nothing_lost(old_result, {input_.id_type(), distance_type(options_.arc_kind()).oid},
                         options_.stores_rows());
  }
  const Sized work = choose_method(std::move(graph));
  ResultShape shape = shape_of(work);
  if (followed) shape.captured = followed->columns();
  begin_record(work);

  Tables tables{};
  const InTablespaceOf in_place(find_all_tables(old_result)[kBlockTable]);
  time_writing([&] {
    const Override<bool> marking = mark_new_relations();
    tables = create_tables(destination.schema(), destination.name(), destination.owner(), shape);
  });
  run_method(work, tables, [&] {
    const Override<bool> marking = mark_new_relations();
    index_vertices(tables[kVertexTable], destination.name(), shape);
    analyze(tables[kVertexTable]);
  });
  Oid result = InvalidOid;
  time_writing([&] { result = publish(destination, tables, shape, record_, followed); });
  // The triggers of a table of rows run from here on, and can reach the other tables too.
  const AsRole as_owner(relation_facts(result).owner);
  if (options_.stores_rows()) time_writing([&] { fill_rows(result, work, shape, tables); });
  write_record(tables);
  analyze(tables[kRunTable]);
  if (followed) Following(result, record_).seal(record_.key);
  return result;
}

void Computation::fold(const Following& following, const std::function<void()>& meanwhile) {
  const Tables& tables = following.tables();
  // The owner may have given the tables indexes, whose functions will run.
  const AsRole as_owner = following.rows().as_owner();
  progress_.on_show = meanwhile;
  record_.follows = true;
  loading_ = Loading::kBesideReaders;
  GivenGraph graph = read(limits_.memory_bytes, [&] {
    if (!delete_visible_rows(tables[kRunTable])) throw newer_than_snapshot(following.result());
    for (const TableRole role : {kVertexTable, kBlockTable, kChangeTable})
      delete_visible_rows(tables[role]);
  });
  const Sized work = choose_method(std::move(graph));
  begin_record(work);
  run_method(work, tables, [] {});
  write_record(tables);
  following.seal(record_.key);
  // Plans have the old graph's figures.
  call(CacheInvalidateRelcacheByRelid, tables[kRunTable]);
}

void Computation::estimate(const std::function<void(const Sized&)>& visit) {
  // Under a very low limit, this must still be able to say that nothing fits.
  constexpr uint64_t kLeastReadingBytes = 64 << 20;
  GivenGraph graph = read(std::max(limits_.memory_bytes, kLeastReadingBytes));
  std::vector<Sized> sizes;
  engine_.run([&](Workers& workers) {
    Arrangement arrangement = arranged(std::move(graph), input_.is_source(), workers);
    Sizer sizer(options_, input_, limits_, std::move(arrangement));
    if (const Method* named = options_.named_method()) {
      sizes.push_back(sizer.estimate(named, workers));
      return;
    }
    for (const Method* method : kMethods) {
      if (!method->accepts(options_.arc_kind())) continue;
      Sized sized = sizer.estimate(method, workers);
      if (sized.plan.method == method) sizes.push_back(std::move(sized));
    }
  });
  for (const Sized& sized : sizes) visit(sized);
}

}  // namespace apsp2::pg
