#include "client/report/page.h"

#include <algorithm>
#include <cmath>

#include "client/report/assets.h"
#include "client/report/histogram.h"
#include "client/report/html.h"
#include "client/report/map.h"
#include "client/report/stages.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

Html figure(const std::string& name, const std::string& value, const std::string& meaning) {
  return tag("div",
             tag("dt", name) + tag("dd", value) + tag("dd", {{"class", "meaning"}}, meaning));
}

Html remark(const std::string& text) {
  return tag("p", {{"class", "remark"}}, text);
}

Html section(const char* id, const char* heading, const Html& content) {
  return tag("section", {{"id", id}}, tag("h2", heading) + content);
}

Html distance_figures(const Facts& facts) {
  // A bucket of costs counts as its middle, so only three digits are given.
  const double offset = facts.has_costs ? facts.bucket_width / 2 : 0;
  double pairs = 0;
  double sum = 0;
  for (const HistogramRow& row : facts.histogram) {
    pairs += row.pairs;
    sum += (row.distance + offset) * row.pairs;
  }
  std::string mean = "none";
  std::string longest = "none";
  if (pairs > 0) {
    mean = facts.has_costs ? rounded(sum / pairs, 3) : fixed(sum / pairs, 2);
    longest = rounded(facts.histogram.back().distance + offset, facts.has_costs ? 3 : 12);
  }
  const std::string unit = facts.has_costs ? "cost, roughly," : "hops";
  return figure("mean distance", mean, unit + " between two connected vertices") +
         figure("longest in the result", longest, unit + " between the farthest two");
}

Html headline_figures(const Facts& facts) {
  return tag("dl", {{"id", "figures"}},
             figure("vertices", grouped(facts.vertex_count), "the points of the graph") +
                 figure("edges", grouped(facts.edge_count),
                        facts.is_directed ? "one-way links, without repeats"
                                          : "links between two, without repeats") +
                 figure("components", grouped(facts.component_count), "parts that no edge joins") +
                 distance_figures(facts) + figure("on disk", facts.size, "the stored result"));
}

Html accuracy(const Facts& facts) {
  const Accuracy& measured = facts.accuracy;
  if (measured.pairs_checked == 0) return remark("There are no pairs to check.");
  // Rounded down, so that 100% means every pair.
  const double percent = std::floor(measured.exact_share * 10'000) / 100;
  return tag("dl", figure("exact", fixed(percent, 2) + "%", "pairs stored at their true distance") +
                       figure("mean stretch", fixed(measured.mean_stretch, 4),
                              "stored distance over true distance") +
                       figure("worst stretch", fixed(measured.max_stretch, 2),
                              "the greatest such ratio found") +
                       figure("violations", grouped(measured.violations),
                              "pairs that break the guarantee")) +
         remark("Measured on " + counted(measured.pairs_checked, "pair", "pairs") +
                " against true searches. The guarantee: " + facts.guarantee +
                (facts.guarantee.starts_with("d ") ? ", where d is the true distance." : "."));
}

Html central_vertices(const Facts& facts) {
  Html rows = facts.has_costs
                  ? table_row("th", {"vertex", "mean cost", "reaches", "degree"})
                  : table_row("th", {"vertex", "harmonic", "closeness", "farthest", "degree"});
  for (size_t i = 0; i < std::min(facts.vertices.size(), kCentralVertices); ++i) {
    const MapVertex& vertex = facts.vertices[i];
    if (!vertex.centrality) break;
    const auto& [score, reachable, harmonic, closeness, eccentricity] = *vertex.centrality;
    const Html id = tag("bdi", vertex.id);
    if (facts.has_costs) {
      const std::string mean = rounded(closeness > 0 ? 1 / closeness : 0, 4);
      rows += table_row(
          "td", {id, reachable > 0 ? mean : "none", grouped(reachable), grouped(vertex.degree)});
    } else {
      rows += table_row("td", {id, fixed(harmonic, harmonic < 10 ? 4 : 1), fixed(closeness, 4),
                               grouped(eccentricity), grouped(vertex.degree)});
    }
  }
  const Html terms =
      facts.has_costs
          ? term("Mean cost",
                 "is that of going to the vertices that it reaches; lower is more central.") +
                term("Reaches",
                     "counts them. In the ranking, a vertex out of reach counts as the longest "
                     "cost in the result.")
          : term("Harmonic",
                 "adds up 1 / distance to every other vertex; higher is more central.") +
                term("Closeness", "is 1 over the mean distance to the vertices that it reaches.") +
                term("Farthest", "is the greatest of those distances, also called eccentricity.");
  return tag("table", rows) + terms + term("Degree", "is the number of its neighbours.");
}

// What a distance is here, and where it comes from.
Html origin(const Facts& facts) {
  Html text = facts.has_costs ? "Least costs" : "Hop distances";
  text += (facts.is_directed ? " along one-way edges in " : " in ") +
          tag("code", shortened(facts.edges, 200)) + ", by the " + facts.method + " method, " +
          facts.computed_at + ". ";
  if (!facts.has_costs) return text + "A hop is one step along an edge.";
  text += "Costs come from the column " + tag("code", facts.cost_column);
  if (!facts.reverse_cost_column.empty())
    text += ", and for the way back from " + tag("code", facts.reverse_cost_column);
  return text + ".";
}

std::string base64_of_hex(std::string_view hex) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  // Three hexadecimal digits make two of these.
  for (size_t i = 0; i < hex.size(); i += 3) {
    std::string piece(hex.substr(i, 3));
    const size_t given = piece.size();
    piece.resize(3, '0');
    const int bits = std::stoi(piece, nullptr, 16);
    text += kDigits[bits >> 6];
    if (given > 1) text += kDigits[bits & 63];
  }
  text.resize((text.size() + 3) / 4 * 4, '=');
  return text;
}

}  // namespace

std::string render_page(const Facts& facts) {
  Html header = tag("h1", facts.result) + tag("p", {{"class", "remark"}}, origin(facts));
  for (const std::string& notice : facts.notices)
    header += tag("p", {{"class", "notice"}}, "Note: " + notice);
  const Html body =
      tag("header", header) + headline_figures(facts) + render_map(facts) +
      section("distances", "Pairs by distance",
              render_histogram(facts) + term("A pair",
                                             "is a vertex and another that it reaches. Each bar is "
                                             "the share of pairs that far apart.")) +
      section("central", "Most central vertices", central_vertices(facts)) +
      section("accuracy", "Accuracy", accuracy(facts)) +
      section("stages", "Stages", render_stages(facts));
  const std::string script =
      facts.vertices.empty() ? "" : std::string("<script type=\"module\">") + kScript + "</script>";
  // The policy lets this one script run, and nothing be fetched.
  const std::string policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-" +
                             base64_of_hex(kScriptSha256) + "'";
  return R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content=")" +
         policy + R"(">
<meta name="viewport" content="width=device-width, initial-scale=1">
)" + tag("title", facts.result + " - apsp2").markup() +
         "<style>" + kStyle + "</style></head>\n<body>" + body.markup() + script +
         "</body></html>\n";
}

}  // namespace apsp2::client
