#include "postgres/compute/messages.h"

#include <cmath>

#include "postgres/store/distance_type.h"

namespace apsp2::pg {
namespace {

std::string describe_excess(const Sized& sized, const Limits& limits) {
  const bool by_memory = sized.memory_bytes > limits.memory_bytes;
  return sentence("For ", counted(sized.arrangement.graph.size(), "vertex", "vertices"), " and ",
                  counted(sized.plan.pairs, "pair", "pairs"), ", the method ",
                  sized.plan.method->name(), " needs about ",
                  pretty_size(by_memory ? sized.memory_bytes : sized.disk_bytes),
                  by_memory ? " of memory, and apsp2.max_memory is "
                            : " of disk, and apsp2.max_result_size is ",
                  pretty_size(by_memory ? limits.memory_bytes : limits.result_bytes), '.');
}

// Names only what would help.
std::string way_to_ask_for_less(const Sized& sized, const Limits& limits, const Options& options) {
  const std::string limit = distance_type(options.arc_kind()).limit_argument;
  if (options.stores_rows() && sized.table_bytes > limits.result_bytes) {
    return "ask for less with storage => 'packed', sources or " + limit;
  }
  if (!sized.search_fits) return "pass a query that selects fewer edges";
  if (sized.plan.method->takes_landmarks()) return "leave method out";
  return "leave method out, or ask for less with sources or " + limit;
}

}  // namespace

Error refusal(const Sized& sized, const Limits& limits, const Options& options) {
  const char* setting =
      sized.memory_bytes > limits.memory_bytes ? "apsp2.max_memory" : "apsp2.max_result_size";
  std::vector<std::string> fitting;
  if (sized.what_fits.sources > 0)
    fitting.push_back(counted(sized.what_fits.sources, "source", "sources"));
  if (sized.what_fits.max_cost)
    fitting.push_back("max_cost => " + shortest_text(*sized.what_fits.max_cost));
  return {ERRCODE_CONFIGURATION_LIMIT_EXCEEDED, sentence("the work would pass ", setting),
          describe_excess(sized, limits),
          sentence("Raise ", setting, ", or ", way_to_ask_for_less(sized, limits, options), ". ",
                   fitting.empty() ? "" : "About " + listed(fitting, "or") + " would fit. ",
                   "apsp2_estimate shows what each method needs.")};
}

void announce(const Sized& sized, const Limits& limits) {
  if (sized.all_pairs_bytes) {
    notice("using the method search, which finds each pair when it is read",
           sentence("Distances are exact. Storing every pair would need about ",
                    pretty_size(*sized.all_pairs_bytes), '.'),
           "apsp2_stages gives the reason, and apsp2_estimate shows what each method needs.");
  }
  if (const double minutes = sized.seconds(limits) / 60; minutes > 1) {
    notice(sentence("the method ", sized.plan.method->name(), " will take roughly ",
                    counted(whole_count(std::round(minutes)), "minute", "minutes")),
           "", sized.reason.empty() ? "Leave method out for a quicker choice that is exact." : "");
  }
}

}  // namespace apsp2::pg
