// Exact two-hop labels, after Cohen, Halperin, Kaplan and Zwick. Planning has
// ranked the vertices already. Where a source has few pairs, or the graph has no hierarchy, a plain
// search stores each source's whole row instead.
#include "core/methods/labels/label_plan.h"
#include "core/methods/labels/labeling.h"
#include "core/search/cost_search.h"

namespace apsp2 {
namespace {

template <class L>
std::string write_rows(const Job& job, L limit) {
  struct Scratch {
    std::vector<HubLength<L>> entries;
    std::vector<uint8_t> bytes;
  };
  const CostGraph<L> graph = job.arrangement.costs_of<L>(job.part, job.workers);
  PerThread<CostSearch<L>> searches(job.workers);
  PerThread<Scratch> scratch(job.workers);
  const Vertex sources = job.part.sources;
  const Vertex grain = std::clamp<Vertex>(sources / 256, 1, 256);
  job.workers.for_each(divide_up(sources, grain), [&](Vertex slice, unsigned thread) {
    Scratch& own = scratch.get(thread);
    const Vertex end = std::min(sources, (slice + 1) * grain);
    for (Vertex source = slice * grain; source < end; ++source) {
      own.entries.clear();
      searches.get(thread, graph, job.workers)
          .visit_by_number(source, kForward, limit, [&](Vertex v, L length) {
            own.entries.push_back({v, length});
          });
      own.bytes.resize(std::max(own.bytes.size(), most_label_bytes<L>(own.entries.size())));
      const Label<L> row = pack_label<L>(own.entries, job.writer.vertex_bytes(), own.bytes.data());
      job.writer.put_entry(label_entry(job.stored, source, kForward), row.bytes(), row.size());
    }
    job.advance(static_cast<double>(end - slice * grain) / sources);
  });
  return sentence("stored the whole rows of ", sources, " of ", job.part.size, " vertices");
}

template <class L>
uint64_t write_own_labels(const Job& job, const LabelStore<L>& labels, const Advance& advance) {
  const Vertex size = job.part.size;
  uint64_t entries = 0;
  for (Vertex v = 0; v < size; ++v) {
    job.workers.poll_at(v);
    if (v % kBlock == 0) advance(1.0 * block_size(size, v / kBlock) / size);
    for (const Direction direction : labels.directions()) {
      const Label<L> label = labels.get(v, direction);
      const uint64_t entry = label_entry(job.stored, v, direction);
      entries += label.size();
      if (is_label_stored(job.stored, v, direction)) {
        job.writer.put_entry(entry, label.bytes(), label.size());
      } else {
        job.writer.stream(Stream::kDirectory).put(entry, DirectoryEntry{});
      }
    }
  }
  return entries;
}

template <class L>
std::string write_hubs(const Job& job, const PartLabelPlan<L>& plan) {
  const HubRanking<L>& hierarchy = *plan.hierarchy;
  const Vertex size = job.part.size;
  LabelStore<L> labels(size, label_form(job.stored) == kTwoLabelsEach, job.writer.vertex_bytes(),
                       job.request.memory_limit, job.workers);
  const auto weighted = [&](double work) {
    return [&job, weight = work / plan.work.total()](double share) { job.advance(weight * share); };
  };
  label_core<L>(hierarchy, plan.sampled_hubs, labels, weighted(plan.work.core), job.workers);
  const Cells cells = plan.is_shared ? find_cells(hierarchy, job.workers) : Cells();
  label_contracted<L>(hierarchy, cells.is_in_cell, labels, weighted(plan.work.contracted),
                      job.workers);
  const Advance advance = weighted(plan.work.writing);
  const uint64_t entries = plan.is_shared
                               ? write_shared_labels(job, hierarchy, cells, labels, advance)
                               : write_own_labels(job, labels, advance);
  return sentence("hubs a label: ", entries / (size * labels.directions().size()),
                  plan.is_shared ? ", shared by neighbors; " : "; ", size - hierarchy.core.size(),
                  " vertices contracted, and ", hierarchy.core.size(),
                  hierarchy.is_by_degree ? " ordered by degree" : " ordered by sampled paths");
}

struct Labels final : Method {
  const char* name() const override { return "labels"; }
  const char* guarantee() const override { return "exact"; }
  uint64_t promised_bound(uint64_t d) const override { return d; }
  bool takes_landmarks() const override { return false; }
  GraphKinds takes() const override { return kAllHops | kCosts; }

  void plan(const Arrangement& arrangement, const Request& request, Plan& plan,
            Workers& workers) const override {
    plan_labels(arrangement, request, plan, workers);
  }

  double least_work(const Arrangement& arrangement) const override {
    return least_label_work(arrangement);
  }

  uint64_t memory(const PlannedPart& planned, unsigned threads) const override {
    const auto of = [&]<class L>(const LabelPlan<L>& plan) {
      const PartLabelPlan<L>& part = plan.parts[planned.index];
      const bool has_hubs = part.has_hubs() || part.lacks_memory;
      const uint64_t labels = whole_count(part.label_memory);
      const uint64_t labeling = labels + LabelStore<L>::unused_bytes(labels, threads) +
                                label_search_memory(planned.graph, sizeof(L), threads, false);
      return plan.held_bytes +
             std::max(labeling, label_search_memory(planned.graph, sizeof(L), threads, has_hubs));
    };
    return std::visit(of, labels_of(planned.plan));
  }

  // The size comes from a sample, so it gets a margin.
  uint64_t most_bytes(const Arrangement&, const Plan& plan) const override {
    return std::visit([](const auto& own) { return own.stored_bytes; }, labels_of(plan)) * 3 / 2;
  }

  bool compute(const Job& job) const override {
    const auto write = [&](const auto& plan) {
      const auto& part = plan.parts[job.index];
      return part.hierarchy ? write_hubs(job, part) : write_rows(job, plan.limit);
    };
    job.log.run(Stage::kLabels, job.index, [&] { return std::visit(write, labels_of(job.plan)); });
    return true;
  }
};

constexpr Labels kLabelsInstance;

}  // namespace

extern const Method* const kLabels = &kLabelsInstance;

}  // namespace apsp2
