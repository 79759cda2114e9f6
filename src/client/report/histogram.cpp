#include "client/report/histogram.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

constexpr double kLeft = 46;
constexpr double kTop = 10;
constexpr double kWidth = 460;
constexpr double kHeight = 230;
constexpr double kMostBars = 80;
constexpr double kMostLabels = 14;

// The least of 1, 2, 5, 10, 20 and so on (or a tenth of them, and so on) that reaches `least`.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

Html label(double x, double y, const char* anchor, const std::string& text) {
  return tag("text", {{"x", fixed(x, 1)}, {"y", fixed(y, 1)}, {"text-anchor", anchor}}, text);
}

Html grid(double step, int steps) {
  Html lines;
  for (int i = 0; i <= steps; ++i) {
    const double y = kTop + kHeight * (steps - i) / steps;
    lines +=
        tag("path", {{"class", "grid"},
                     {"d", "M" + fixed(kLeft, 0) + " " + fixed(y, 1) + "h" + fixed(kWidth, 0)}});
    lines += label(kLeft - 8, y + 4, "end", fixed(i * step, step < 1 ? 1 : 0) + "%");
  }
  return lines;
}

}  // namespace

Html render_histogram(const Facts& facts) {
  const std::vector<HistogramRow>& rows = facts.histogram;
  if (rows.empty()) return tag("p", "No two vertices are connected.");
  // Hops start at 1, and costs at 0.
  const auto bucket_of = [&](const HistogramRow& row) {
    return std::llround(row.distance / facts.bucket_width) - (facts.has_costs ? 0 : 1);
  };
  const std::uint64_t buckets = bucket_of(rows.back()) + 1;
  const auto span = static_cast<std::uint64_t>(round_step(std::max(1.0, buckets / kMostBars)));
  std::vector<std::uint64_t> bars((buckets + span - 1) / span);
  for (const HistogramRow& row : rows) bars[bucket_of(row) / span] += row.pairs;
  const auto number = [&](std::uint64_t bucket) { return rounded(bucket * facts.bucket_width, 9); };
  const double percent = 100 / std::accumulate(bars.begin(), bars.end(), 0.0);
  const double highest = percent * *std::max_element(bars.begin(), bars.end());
  const double step = round_step(highest / 5);
  const int steps = static_cast<int>(std::ceil(highest / step));

  Html chart = grid(step, steps);
  const double pitch = kWidth / bars.size();
  const auto label_every = static_cast<size_t>(
      round_step(std::max(1.0, bars.size() / kMostLabels * (facts.has_costs ? 1.5 : 1))));
  for (size_t i = 0; i < bars.size(); ++i) {
    const std::uint64_t last = (i + 1) * span;
    // A rare distance still shows.
    const double height =
        bars[i] == 0 ? 0 : std::max(1.0, kHeight * percent * bars[i] / (step * steps));
    const std::string range =
        facts.has_costs
            ? number(last - span) + " to under " + number(last)
            : (span > 1 ? grouped(last - span + 1) + " to " : "") + counted(last, "hop", "hops");
    chart += tag("rect",
                 {{"x", fixed(kLeft + pitch * (i + 0.08), 1)},
                  {"y", fixed(kTop + kHeight - height, 1)},
                  {"width", fixed(pitch * 0.84, 1)},
                  {"height", fixed(height, 1)}},
                 tag("title", range + ": " + counted(bars[i], "pair", "pairs")));
    if ((i + 1) % label_every == 0)
      chart += label(kLeft + pitch * (i + (facts.has_costs ? 1 : 0.5)), kTop + kHeight + 18,
                     "middle", number(last));
  }
  chart +=
      label(kLeft + kWidth / 2, kTop + kHeight + 38, "middle",
            facts.has_costs ? shortened(facts.cost_column, 30) + ", " + number(span) + " to a bar"
            : span > 1      ? "hops, " + number(span) + " to a bar"
                            : "hops");
  return tag("svg",
             {{"id", "histogram"},
              {"viewBox", "0 0 530 284"},
              {"role", "img"},
              {"aria-label", "Share of pairs at each distance"}},
             chart);
}

}  // namespace apsp2::client
