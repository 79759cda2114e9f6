#include "postgres/compute/sizing.h"

#include "core/methods/table/choice.h"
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
  const uint64_t graph = arrangement_.graph_bytes();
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
  // A layout's order holds the arcs a second time, and without a network so does arranging.
  const uint64_t arcs = arrangement_.graph.arc_count() * sizeof(Vertex);
  const uint64_t reordered = plan.layout->order() == nullptr ? 0 : graph;
  return kFixedMemoryBytes +
         std::max({input_.peak_bytes(), held + std::max(arcs, reordered), held + computing});
}

Request Sizer::request_for(const Method* method, Workers& workers) {
  Request request = options_.request(method);
  request.memory_limit = limits_.memory_bytes;
  if (!pairs_) pairs_ = estimate_pairs(arrangement_, request, workers);
  request.pairs = pairs_;
  return request;
}

Sized Sizer::size(const Method* method, bool closely, Workers& workers) {
  const Request request = request_for(method, workers);
  return measured(request, make_plan(arrangement_, request, workers), closely, workers);
}

Sized Sizer::estimate(const Method* method, Workers& workers) {
  Request request = request_for(method, workers);
  request.may_extrapolate = true;
  Sized sized = measured(request, make_plan(arrangement_, request, workers), true, workers);
  // Near a limit, only the plan that a call would make can tell whether it fits.
  const double share =
      std::max(static_cast<double>(sized.memory_bytes) / static_cast<double>(limits_.memory_bytes),
               static_cast<double>(sized.disk_bytes) / static_cast<double>(limits_.result_bytes));
  const bool is_close = share > 0.5 && share < 2;
  return sized.plan.is_extrapolated && is_close ? size(method, true, workers) : sized;
}

Sized Sizer::choose(Workers& workers) {
  const Method* named = options_.named_method();
  Sized sized = named != nullptr ? size(named, false, workers) : choose_for_auto(workers);
  if (sized.fits(limits_)) {
    sized.arrangement = in_order_of(sized.plan, workers);
  } else {
    advise(sized, workers);
  }
  return sized;
}

Sized Sizer::choose_for_auto(Workers& workers) {
  Sized sized{};
  const auto fits = [&](const Request& request, const Plan& plan) {
    return (sized = measured(request, plan, false, workers)).fits(limits_);
  };
  const Request request = request_for(nullptr, workers);
  const Choice choice = choose_method(arrangement_, request, input_.row_count(), fits, workers);
  sized.reason = choice.reason;
  if (sized.plan.method == kSearch) {
    sized.all_pairs_bytes = whole_count(bytes_of_all_pairs(arrangement_, request, workers));
  }
  // Summaries that would take hours are sampled, unless an earlier release gave them exactly.
  const bool was_exact = options_.chooses_sources() || options_.has_limit() ||
                         has_labels_of_costs(sized.plan.layout) || sized.plan.method == kExact;
  sized.plan.samples_summaries =
      !was_exact && sized.fits(limits_) && !could_store_all_pairs(workers);
  return sized;
}

bool Sizer::could_store_all_pairs(Workers& workers) {
  const ArcKind kind = options_.arc_kind();
  if (!kExact->accepts(kind)) {
    // Past this, the labels of a graph that needs `search` take more than the default limits.
    constexpr Vertex kMostLabeledVertices = 250'000;
    return arrangement_.parts.empty() || arrangement_.parts.front().size <= kMostLabeledVertices;
  }
  Request request = request_for(kind.is_directed ? kExact : kPipeline, workers);
  request.completes = Completes::kNever;
  const Plan plan = make_plan(arrangement_, request, workers);
  return surely_fits(request, plan, workers) ||
         measured(request, plan, false, workers).fits(limits_);
}

bool Sizer::surely_fits(Request request, const Plan& plan, Workers& workers) const {
  request.skips_trials = true;
  const uint64_t streams = most_stored_bytes(arrangement_, plan);
  const uint64_t working = working_memory(arrangement_, request, plan, workers);
  return memory_bytes(working, streams, plan) <= limits_.memory_bytes &&
         table_bytes(plan) + block_table_bytes(plan, streams) <= limits_.result_bytes;
}

const Arrangement& Sizer::in_order_of(const Plan& plan, Workers& workers) {
  const Layout::Order order = plan.layout->order();
  if (order == nullptr) return arrangement_;
  if (std::exchange(order_, order) != order) order(ordered_ = arrangement_, workers);
  return ordered_;
}

Sized Sizer::measured(const Request& request, const Plan& plan, bool closely, Workers& workers) {
  Sized sized{.request = request, .plan = plan, .arrangement = arrangement_};
  sized.table_bytes = table_bytes(plan);
  uint64_t streams = most_stored_bytes(arrangement_, plan);
  const auto count = [&](uint64_t working) {
    sized.memory_bytes = memory_bytes(working, streams, plan);
    sized.disk_bytes = sized.table_bytes + block_table_bytes(plan, streams);
  };

  // Whatever is refused here or below, the close figures refuse too.
  const uint64_t least = least_working_memory(arrangement_, plan);
  count(least);
  const bool is_hopeless = memory_bytes(least, 0, plan) > limits_.memory_bytes ||
                           sized.table_bytes > limits_.result_bytes;
  if (is_hopeless && !closely) return sized;
  Request measuring = request;
  measuring.skips_trials |= is_hopeless;

  // Only trials need the order.
  const Vertex most_tried = is_hopeless ? kLargestTriedPart / 4 : kLargestTriedPart;
  const bool is_tried = arrangement_.parts.empty() || arrangement_.parts.front().size <= most_tried;
  const Arrangement& tried = is_tried ? in_order_of(plan, workers) : arrangement_;
  const uint64_t working = working_memory(tried, measuring, plan, workers);
  count(working);
  if ((is_tried || plan.layout->order() == nullptr) && (closely || !sized.fits(limits_))) {
    streams = std::min(streams, likely_stored_bytes(tried, plan, workers));
    count(working);
  }
  return sized;
}

void Sizer::advise(Sized& refused, Workers& workers) {
  refused.search_fits = size(kSearch, false, workers).fits(limits_);
  if (!has_labels_of_costs(refused.plan.layout) || options_.stores_rows()) return;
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

}  // namespace apsp2::pg
