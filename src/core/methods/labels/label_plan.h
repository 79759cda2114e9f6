#pragma once

#include "core/methods/labels/hierarchy.h"
#include "core/methods/method.h"

namespace apsp2 {

// In the unit of Effort::work. Whole rows count as writing.
struct LabelWork {
  double writing = 0;
  double core = 0;
  double contracted = 0;

  double total() const { return writing + core + contracted; }
};

// What planning has worked out for a part.
template <class L>
struct PartLabelPlan {
  // Null if each source's whole row is to be stored, or if the plan is extrapolated.
  std::unique_ptr<const HubRanking<L>> hierarchy;
  double pairs = 0;
  double stored_bytes = 0;
  LabelWork work{};
  std::vector<Vertex> sampled_hubs{};
  uint64_t ranking_bytes = 0;
  double label_memory = 0;  // While the hubs' labels are made, on one thread.
  bool is_shared = false;
  // Hubs would be far smaller than the rows, but even ranking them would pass the memory limit.
  bool lacks_memory = false;

  bool has_hubs() const { return ranking_bytes > 0; }
};

template <class L>
struct LabelPlan {
  L limit;
  std::vector<PartLabelPlan<L>> parts;
  uint64_t held_bytes = 0;
  uint64_t stored_bytes = 0;  // As a sample predicts it.
};

using PreparedLabels = std::variant<LabelPlan<uint64_t>, LabelPlan<Length>>;

inline const PreparedLabels& labels_of(const Plan& plan) {
  return *std::any_cast<const std::shared_ptr<const PreparedLabels>&>(plan.prepared);
}

// Orders each part's vertices, predicts its labels, and chooses between those and whole rows.
void plan_labels(const Arrangement& arrangement, const Request& request, Plan& plan,
                 Workers& workers);

// As Method::least_work.
double least_label_work(const Arrangement& arrangement);

// The most that planning or searching a part holds at once, beside its labels.
uint64_t label_search_memory(const Graph& graph, size_t length_bytes, unsigned threads,
                             bool makes_hierarchy);

}  // namespace apsp2
