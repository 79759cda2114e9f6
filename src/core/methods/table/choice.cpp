// A form that stores distances is taken if its forecast is within a budget that follows the count
// of rows. The slower a search would be in its place, the greater the budget.
#include "core/methods/table/choice.h"

#include <cmath>

#include "core/methods/compute.h"
#include "core/methods/search/search_forecast.h"

namespace apsp2 {
namespace {

// These are in the unit of Effort::work. Indexing a row of the edges takes about 800.
constexpr double kLeastWorkPerRow = 1000;
constexpr double kUsualWorkPerRow = 11'000;
constexpr double kMostWorkPerRow = 16'000;
constexpr double kWorkPerSearchedArc = 30;
// Counts a byte so that the usual budget gives eight times the edges' table.
constexpr double kWorkPerByte = 37;
// These are forecast without what neighbors will save by sharing their labels.
constexpr double kMostBytesPerRow = 700;
constexpr double kMostPricePerRow = kMostBytesPerRow * kWorkPerByte;
static_assert(kMostPricePerRow >= kMostWorkPerRow);
// With its graph, a result then passes twice the edges' table.
constexpr double kBulkyBytesPerRow = 55;
// A smaller graph has the usual budget of this many rows.
constexpr double kLeastRows = 1e6;
// An index must repay its work within this many lookups.
constexpr double kRepayingLookups = 20'000;

constexpr char kDearer[] = " would take more";

double price_of(const Choice& form) {
  return std::max(form.plan.effort.work, form.plan.effort.bytes * kWorkPerByte);
}
const char* name_of(const Choice& form) {
  return form.request.method->name();
}

class Budget {
 public:
  Budget(const Arrangement& arrangement, const Request& request, uint64_t rows, Workers& workers)
      : arrangement_(arrangement),
        request_(request),
        workers_(workers),
        rows_(std::max(static_cast<double>(rows), kLeastRows)),
        least_(std::max(kLeastRows * kUsualWorkPerRow, rows_ * kLeastWorkPerRow)) {}

  bool allows(double price, double work_per_row) {
    return price <= least_ || (price <= rows_ * work_per_row && price <= repaid());
  }
  bool is_bulky(double bytes) const { return bytes > rows_ * kBulkyBytesPerRow; }
  bool allows_at_most(const Choice& form) {
    return form.plan.effort.work <= most_work() && allows(price_of(form), kMostPricePerRow);
  }
  double most() const { return rows_ * kMostPricePerRow; }
  double most_work() const { return rows_ * kMostWorkPerRow; }
  // For a plan that is dear to make. A closer limit takes a trial of its own.
  double most_work_for(double least_work) {
    return least_work < least_ / 8 ? most_work() : std::clamp(repaid(), least_, most_work());
  }
  // Of what it allows for this graph.
  double share(double price) {
    return price / (price <= least_ ? least_ : std::clamp(repaid(), least_, most()));
  }
  double searched_arcs() {
    if (!searched_arcs_) {
      constexpr double kMostTriedArcs = 400'000;
      const double enough = most() / kRepayingLookups / kWorkPerSearchedArc;
      searched_arcs_ = forecast_search(arrangement_, request_,
                                       whole_count(std::min(2 * enough, kMostTriedArcs)), workers_);
    }
    return *searched_arcs_;
  }

 private:
  double repaid() { return searched_arcs() * kWorkPerSearchedArc * kRepayingLookups; }

  const Arrangement& arrangement_;
  const Request& request_;
  Workers& workers_;
  double rows_;
  double least_;
  std::optional<double> searched_arcs_;
};

// Quickest to read first, except that the gate form comes before every pair wherever it pays.
std::vector<const Method*> forms_for(const ArcKind& kind, bool is_partial) {
  if (!kExact->accepts(kind)) return {kLabels};
  if (is_partial) return {kExact, kPipeline, kLabels};
  return {kPipeline, kExact, kLabels};
}

class Chooser {
 public:
  Chooser(const Arrangement& arrangement, const Request& request, uint64_t rows, const Fits& fits,
          Workers& workers)
      : arrangement_(arrangement),
        request_(request),
        fits_(fits),
        workers_(workers),
        budget_(arrangement, request_, rows, workers) {
    request_.completes = Completes::kWhereItPays;
    request_.pairs = estimate_pairs(arrangement, request, workers);
  }

  Choice choose() {
    const bool has_chosen_sources = std::ranges::any_of(
        arrangement_.parts, [](const Part& part) { return part.sources < part.size; });
    const bool is_partial = has_chosen_sources || request_.max_distance != kNoLimit;
    std::vector<const Method*> methods = forms_for(arrangement_.metric(), is_partial);
    // The rows of chosen sources are what such a call is for, whatever they take.
    if (has_chosen_sources) {
      std::optional<Choice> form = planned(methods.front());
      if (form && takes(*form, " for the chosen sources")) return std::move(*form);
      methods.erase(methods.begin());
    }
    if (std::optional<Choice> form = within_budget(methods)) return std::move(*form);
    Choice last = *planned(kSearch);
    fits_(last.request, last.plan);
    last.reason = sentence("took search, which reads about ", whole_count(budget_.searched_arcs()),
                           " edges for a pair", passed_over_);
    return last;
  }

 private:
  // The first within the usual budget, or else the cheapest within the greatest.
  std::optional<Choice> within_budget(std::span<const Method* const> methods) {
    std::vector<const Method*> put_off;
    std::vector<Choice> dear;
    for (const Method* method : methods) {
      if (!budget_.allows(method->least_work(arrangement_), kUsualWorkPerRow)) {
        put_off.push_back(method);
      } else if (std::optional<Choice> form = planned(method)) {
        if (!budget_.allows(price_of(*form), kUsualWorkPerRow)) {
          dear.push_back(std::move(*form));
        } else if (std::optional<Choice> leaner = labels_in_place_of(*form)) {
          return leaner;
        } else if (takes(*form, share_of_budget(*form))) {
          for (const Method* other : put_off)
            form->reason += sentence("; ", other->name(), kDearer);
          for (const Choice& other : dear) form->reason += sentence("; ", name_of(other), kDearer);
          return form;
        }
      }
    }
    for (const Method* method : put_off) {
      if (!budget_.allows(method->least_work(arrangement_), kMostWorkPerRow)) {
        pass_over(method, "would pass the budget");
      } else if (std::optional<Choice> form = planned(method)) {
        dear.push_back(std::move(*form));
      }
    }
    std::ranges::stable_sort(dear, {}, price_of);
    for (Choice& form : dear) {
      if (!budget_.allows_at_most(form)) {
        pass_over(form.request.method, "would pass the budget");
      } else if (takes(form, share_of_budget(form))) {
        return std::move(form);
      }
    }
    return std::nullopt;
  }

  // A bulky gate form does not pay if labels are far smaller, and take not much more work.
  std::optional<Choice> labels_in_place_of(const Choice& gates) {
    const Effort& effort = gates.plan.effort;
    if (gates.request.method != kPipeline || !budget_.is_bulky(effort.bytes) ||
        !budget_.allows(kLabels->least_work(arrangement_), kUsualWorkPerRow)) {
      return std::nullopt;
    }
    Choice labels = *planned(kLabels, budget_.most_work());
    const bool is_better = labels.plan.effort.bytes <= 0.8 * effort.bytes &&
                           price_of(labels) <= 3 * price_of(gates) &&
                           labels.plan.effort.work <= budget_.most_work();
    if (!is_better || !takes(labels, "; pipeline would take more disk")) return std::nullopt;
    return labels;
  }

  std::optional<Choice> planned(const Method* method) {
    return planned(method, method == kLabels
                               ? budget_.most_work_for(method->least_work(arrangement_))
                               : budget_.most_work());
  }
  std::optional<Choice> planned(const Method* method, double most_work) {
    Choice form{request_, {}, {}};
    form.request.most_work = most_work;
    form.request.method = method;
    form.plan = make_plan(arrangement_, form.request, workers_);
    if (method == kPipeline && (form.plan.may_estimate || form.plan.method != method)) {
      gate_reason_ = form.plan.reason;
      pass_over(method, "has no gate form that pays");
      return std::nullopt;
    }
    if (method != kPipeline) form.plan.reason = gate_reason_;
    return form;
  }

  bool takes(Choice& form, const std::string& why) {
    const Method* method = form.request.method;
    if (!fits_(form.request, form.plan)) {
      if (method == kPipeline) gate_reason_ = "the gate form would pass the limits";
      pass_over(method, "would pass the limits");
      return false;
    }
    form.reason = sentence("took ", method->name(), why, passed_over_);
    return true;
  }

  std::string share_of_budget(const Choice& form) {
    return sentence(", at about ", std::ceil(100 * budget_.share(price_of(form))),
                    "% of the budget");
  }
  void pass_over(const Method* method, const char* why) {
    passed_over_ += sentence("; ", method->name(), ' ', why);
  }

  const Arrangement& arrangement_;
  Request request_;
  const Fits& fits_;
  Workers& workers_;
  Budget budget_;
  std::string gate_reason_;
  std::string passed_over_;
};

}  // namespace

Choice choose_method(const Arrangement& arrangement, const Request& request, uint64_t rows,
                     const Fits& fits, Workers& workers) {
  return Chooser(arrangement, request, rows, fits, workers).choose();
}

double bytes_of_all_pairs(const Arrangement& arrangement, const Request& request,
                          Workers& workers) {
  if (kExact->accepts(arrangement.metric())) {
    Request exact = request;
    exact.method = kExact;
    return make_plan(arrangement, exact, workers).effort.bytes;
  }
  // A distance is longer than an edge, by about a byte.
  return static_cast<double>(arrangement.connected_pairs) *
         (vertex_bytes_of(arrangement) + arrangement.network->width() + 1);
}

}  // namespace apsp2
