#include "postgres/compute/sizing.h"

#include "core/methods/table/table.h"
#include "postgres/compute/engine.h"
#include "postgres/store/blocks.h"
#include "postgres/store/distance_type.h"

namespace apsp2::pg {
namespace {

// Metapages, maps and the run record.
constexpr uint64_t kFixedDiskBytes = uint64_t{28} * BLCKSZ;
// Catalog caches, plans, batches of rows, and this library's own pages.
constexpr uint64_t kFixedMemoryBytes = 5 << 20;

// With the pages that a bulk load adds in advance, which it does from its second batch on.
double extended(double bytes, double batches) {
  return batches <= 1 ? bytes : bytes + std::min<double>(bytes, kMostPagesAhead * BLCKSZ);
}

// A page loses up to one item, and an index leaves a tenth free besides.
double heap_bytes(double rows, uint64_t data_bytes) {
  const double item = MAXALIGN(SizeofHeapTupleHeader) + MAXALIGN(data_bytes) + sizeof(ItemIdData);
  return extended(rows * item * (1.01 + item / BLCKSZ), rows / TableLoader::kBatchRows);
}

double index_bytes(double rows, uint64_t data_bytes) {
  const double item = sizeof(IndexTupleData) + MAXALIGN(data_bytes) + sizeof(ItemIdData);
  return rows * item * (1.14 + 3 * item / BLCKSZ);
}

uint64_t mean_id_bytes(const IdTable& ids) {
  return ids.size() == 0 ? 0 : divide_up<uint64_t>(ids.stored_bytes(), ids.size());
}

}  // namespace

uint64_t block_table_bytes(const Plan& plan, uint64_t stream_bytes) {
  const uint64_t blocks = stream_bytes / kChunkBytes + stream_count(plan) + 1;
  return whole_count(
      extended(blocks * BLCKSZ, static_cast<double>(blocks) / BlockWriter::kBatchRows) +
      2 * index_bytes(blocks, sizeof(int64)));
}

Sizer::Sizer(const Options& options, const GraphInput& input, const Limits& limits,
             Arrangement arrangement)
    : options_(options),
      input_(input),
      limits_(limits),
      sort_memory_(uint64_t{1024} * maintenance_work_mem),
      arrangement_(std::move(arrangement)) {}

uint64_t Sizer::table_bytes(const Plan& plan) const {
  const double vertices = input_.ids().size();
  const uint64_t id = mean_id_bytes(input_.ids());
  const uint64_t vertex_row = INTALIGN(id) + 2 * sizeof(int32) + 1;
  const int narrow_indexes =
      1 + (arrangement_.component_count > 1 ? 1 : 0) + (options_.chooses_sources() ? 1 : 0);
  double bytes = kFixedDiskBytes + heap_bytes(vertices, vertex_row) +
                 index_bytes(vertices, vertex_row) +
                 narrow_indexes * index_bytes(vertices, sizeof(int32));
  if (options_.stores_rows()) {
    // The count may come from a sample.
    const double rows = static_cast<double>(plan.pairs) * (options_.may_lack_pairs() ? 1.5 : 1);
    const ArcKind kind = options_.arc_kind();
    const uint64_t distance = distance_type(kind).bytes;
    const uint64_t row = TYPEALIGN(distance, 2 * id) + distance;
    bytes += heap_bytes(rows, row) + index_bytes(rows, 2 * id);
    if (!kind.is_undirected_hops()) bytes += index_bytes(rows, id);
  }
  return whole_count(bytes);
}

uint64_t Sizer::memory_bytes(uint64_t working, uint64_t stream_bytes, const Plan& plan) const {
  constexpr uint64_t kBytesPerSortedRow = 64;
  constexpr uint64_t kBytesPerVertex = 48;
  const IdTable& ids = input_.ids();
  const uint64_t graph = arrangement_.graph.arc_count() * sizeof(Vertex) +
                         (arrangement_.network ? arrangement_.network->held_bytes() : 0);
  const uint64_t held = graph + ids.size() * kBytesPerVertex + ids.stored_bytes();
  const auto sorting = [&](uint64_t rows) {
    return std::min(sort_memory_, whole_count(static_cast<double>(rows) *
                                              (kBytesPerSortedRow + 2 * mean_id_bytes(ids))));
  };
  uint64_t computing = working + std::min(stream_bytes, Engine::kQueueBytes) + sorting(ids.size());
  if (options_.stores_rows()) {
    constexpr uint64_t kReaderCacheBytes = 48 << 20;
    computing =
        std::max(computing, sorting(plan.pairs) + std::min(stream_bytes, kReaderCacheBytes));
  }
  // Arranging holds the graph in two orders.
  return kFixedMemoryBytes + std::max({input_.peak_bytes(), held + graph, held + computing});
}

Sized Sizer::planned(const Method* method, Completes completes, Workers& workers) const {
  Sized sized{.request = options_.request(method), .arrangement = arrangement_};
  sized.request.memory_limit = limits_.memory_bytes;
  sized.request.completes = completes;
  sized.plan = make_plan(arrangement_, sized.request, workers);
  return sized;
}

Sized Sizer::size(const Method* method, bool closely, Workers& workers) {
  return measured(planned(method, Completes::kWhereItCan, workers), closely, workers);
}

// A graph too large for all its pairs to be stored may still have a gate form that fits, but that
// takes far longer than the oracle does.
Sized Sizer::size_for_auto(const Method* method, Workers& workers) {
  const Method* stand_in = exact_stand_in(method);
  if (stand_in == nullptr) return size(method, false, workers);
  Sized all_pairs = planned(method, Completes::kNever, workers);
  if (!surely_fits(all_pairs, workers)) {
    all_pairs = measured(std::move(all_pairs), false, workers);
    if (!all_pairs.fits(limits_)) return all_pairs;
  }
  Sized completed = planned(method, Completes::kWhereItPays, workers);
  std::string reason = completed.plan.reason;
  if (!completed.plan.may_estimate) {
    completed = measured(std::move(completed), false, workers);
    if (completed.fits(limits_)) return completed;
    reason = "the gate form would pass the limits";
  }
  Sized exact = size(stand_in, false, workers);
  exact.plan.reason = std::move(reason);
  return exact;
}

bool Sizer::surely_fits(const Sized& sized, Workers& workers) const {
  const Plan& plan = sized.plan;
  Request request = sized.request;
  request.skips_trials = true;
  const uint64_t streams = most_stored_bytes(arrangement_, plan);
  const uint64_t working = working_memory(arrangement_, request, plan, workers);
  return memory_bytes(working, streams, plan) <= limits_.memory_bytes &&
         table_bytes(plan) + block_table_bytes(plan, streams) <= limits_.result_bytes;
}

Sized Sizer::measured(Sized sized, bool closely, Workers& workers) {
  const Request& request = sized.request;
  const Plan& plan = sized.plan;
  sized.stores_rows = options_.stores_rows();
  sized.table_bytes = table_bytes(plan);
  uint64_t streams = most_stored_bytes(arrangement_, plan);
  const auto count = [&](uint64_t working) {
    sized.memory_bytes = memory_bytes(working, streams, plan);
    sized.disk_bytes = sized.table_bytes + block_table_bytes(plan, streams);
  };

  // Whatever is refused here or below, the close figures refuse too.
  const uint64_t least = least_working_memory(arrangement_, request, plan);
  count(least);
  const bool is_hopeless = memory_bytes(least, 0, plan) > limits_.memory_bytes ||
                           sized.table_bytes > limits_.result_bytes;
  if (is_hopeless && !closely) return sized;

  if (const Layout::Order order = plan.layout->order()) {
    if (std::exchange(order_, order) != order) order(ordered_ = arrangement_, workers);
    sized.arrangement = ordered_;
  }
  const uint64_t working = working_memory(sized.arrangement, request, plan, workers);
  count(working);
  if (closely || !sized.fits(limits_)) {
    streams = std::min(streams, likely_stored_bytes(sized.arrangement, plan, workers));
    count(working);
  }
  return sized;
}

void Sizer::advise(Sized& refused, Workers& workers) const {
  if (refused.request.method != kLabels || options_.stores_rows()) return;
  const uint64_t fixed =
      refused.table_bytes + block_table_bytes(refused.plan, 0) + kMostPagesAhead * BLCKSZ;
  const uint64_t held = memory_bytes(0, limits_.result_bytes, refused.plan);
  if (fixed >= limits_.result_bytes || held >= limits_.memory_bytes) return;
  // Pages and their index take a little more than the streams in them.
  constexpr double kStreamShare = 0.97;
  Request request = refused.request;
  request.memory_limit -= held;
  refused.what_fits = what_fits(
      arrangement_, request, whole_count(kStreamShare * (limits_.result_bytes - fixed)), workers);
}

std::string describe_excess(const Sized& sized, const Limits& limits) {
  const bool by_memory = sized.memory_bytes > limits.memory_bytes;
  const std::string subject = sized.request.completes == Completes::kNever
                                  ? "storing them all"
                                  : sentence("the method ", sized.request.method->name());
  return sentence("For ", counted(sized.arrangement.graph.size(), "vertex", "vertices"), " and ",
                  counted(sized.plan.pairs, "pair", "pairs"), ", ", subject, " needs about ",
                  pretty_size(by_memory ? sized.memory_bytes : sized.disk_bytes),
                  by_memory ? " of memory, and apsp2.max_memory is "
                            : " of disk, and apsp2.max_result_size is ",
                  pretty_size(by_memory ? limits.memory_bytes : limits.result_bytes), '.');
}

Error refusal(const Sized& sized, const Limits& limits) {
  const char* setting =
      sized.memory_bytes > limits.memory_bytes ? "apsp2.max_memory" : "apsp2.max_result_size";
  std::string smaller = sized.request.method->ways_to_ask_for_less();
  if (sized.stores_rows && sized.table_bytes > limits.result_bytes) {
    smaller = sentence("storage => 'packed', sources or ",
                       distance_type(sized.arrangement.metric()).limit_argument);
  }
  std::vector<std::string> fitting;
  if (sized.what_fits.sources > 0)
    fitting.push_back(counted(sized.what_fits.sources, "source", "sources"));
  if (sized.what_fits.max_cost)
    fitting.push_back("max_cost => " + shortest_text(*sized.what_fits.max_cost));
  return {ERRCODE_CONFIGURATION_LIMIT_EXCEEDED, sentence("the work would pass ", setting),
          describe_excess(sized, limits),
          sentence("Raise ", setting, ", or ask for less with ", smaller, ". ",
                   fitting.empty() ? "" : "About " + listed(fitting, "or") + " would fit. ",
                   "apsp2_estimate shows what each method needs.")};
}

}  // namespace apsp2::pg
