// Draws the coordinates that the server gives as SVG: edges first, then vertices from the least
// central to the most, so that those lie on top, then labels where they have room. The script reads
// the graph back from this drawing.
#include "client/report/map.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "client/report/placement.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

constexpr double kLabelHeight = 128;
constexpr double kLabelGap = 3 * kLabelHeight;
constexpr size_t kMostLabels = 12;
constexpr size_t kLabelCharacters = 20;
constexpr size_t kLinksPerPath = 200;

// From the most central to the least.
constexpr std::array kColours = {"#fff3b0", "#ffd166", "#ffa45c", "#f9776d",
                                 "#e05b94", "#b05cc6", "#7d6be0", "#5580e6"};
constexpr const char* kUnrankedColour = "#6b7794";

double smallest_radius(size_t vertices) {
  return std::clamp(760 / std::sqrt(vertices), 7.0, 52.0);
}

std::string coordinates(const Point& point) {
  return std::to_string(std::lround(point.x)) + " " + std::to_string(std::lround(point.y));
}

Html draw_links(const Facts& facts, const std::vector<Point>& points) {
  // Several paths, because the strokes of one do not add up where they cross.
  Html paths;
  double length = 1;
  for (size_t first = 0; first < facts.links.size(); first += kLinksPerPath) {
    std::string steps;
    for (size_t i = first; i < std::min(first + kLinksPerPath, facts.links.size()); ++i) {
      const Point& from = points[facts.links[i].from];
      const Point& to = points[facts.links[i].to];
      steps += "M" + coordinates(from) + " " + coordinates(to);
      length += std::hypot(from.x - to.x, from.y - to.y);
    }
    paths += tag("path", {{"d", steps}});
  }
  // About the same amount of ink for every graph.
  const double opacity = std::clamp(110 * kMapWidth / length, 0.04, 0.7);
  return tag("g", {{"class", "links"}, {"stroke-opacity", fixed(opacity, 2)}}, paths);
}

Html draw_vertices(const std::vector<MapVertex>& vertices, const std::vector<Point>& points) {
  const size_t ranked =
      std::count_if(vertices.begin(), vertices.end(),
                    [](const MapVertex& vertex) { return vertex.centrality.has_value(); });
  const double smallest = smallest_radius(vertices.size());
  std::array<Html, kColours.size() + 1> by_colour;
  size_t rank = 0;
  for (size_t i = 0; i < vertices.size(); ++i) {
    const MapVertex& vertex = vertices[i];
    // Equals share a colour.
    if (vertex.centrality &&
        vertex.centrality->score < vertices[rank].centrality->score * (1 - 1e-9))
      rank = i;
    const size_t colour =
        i < ranked ? static_cast<size_t>(kColours.size() * std::sqrt(1.0 * rank / ranked))
                   : kColours.size();
    const double radius = smallest * std::min(0.75 + 0.13 * std::sqrt(vertex.degree), 3.0);
    by_colour[colour] += tag("circle",
                             {{"cx", std::to_string(std::lround(points[i].x))},
                              {"cy", std::to_string(std::lround(points[i].y))},
                              {"r", fixed(radius, 1)},
                              {"data-n", std::to_string(i)}},
                             tag("title", shortened(vertex.id, 200)));
  }
  Html dots;
  for (size_t colour = by_colour.size(); colour-- > 0;) {
    dots += tag("g", {{"fill", colour < kColours.size() ? kColours[colour] : kUnrankedColour}},
                by_colour[colour]);
  }
  return tag("g", {{"class", "dots"}}, dots);
}

// The most central vertex, then the best connected of each region.
Html draw_labels(const std::vector<MapVertex>& vertices, const std::vector<Point>& points) {
  std::vector<size_t> order(vertices.size());
  for (size_t i = 0; i < order.size(); ++i) order[i] = i;
  std::stable_sort(order.begin() + 1, order.end(),
                   [&](size_t a, size_t b) { return vertices[a].degree > vertices[b].degree; });

  Html labels;
  std::vector<std::pair<Point, double>> taken;
  for (const size_t i : order) {
    const std::string text = shortened(printable(vertices[i].id), kLabelCharacters);
    const double half_width = 0.3 * kLabelHeight * std::min(text.size(), 2 * kLabelCharacters);
    const Point at = {std::clamp(points[i].x, half_width, kMapWidth - half_width),
                      std::max(points[i].y - kLabelHeight / 2, kLabelHeight)};
    const auto is_near = [&](const auto& other) {
      return std::abs(other.first.x - at.x) < other.second + half_width + kLabelGap &&
             std::abs(other.first.y - at.y) < kLabelGap;
    };
    if (std::any_of(taken.begin(), taken.end(), is_near)) continue;
    labels += tag("path", {{"d", "M" + coordinates(points[i]) + "h0"}});
    labels += tag("text", {{"x", fixed(at.x, 0)}, {"y", fixed(at.y, 0)}}, text);
    taken.emplace_back(at, half_width);
    if (taken.size() == kMostLabels) break;
  }
  return tag("g", {{"class", "labels"}}, labels);
}

// Hidden until the script shows them.
Html controls(const Facts& facts) {
  const auto field = [](const char* id, const char* name) {
    return tag("label",
               tag("span", name) + Html::lone("input", {{"id", id},
                                                        {"type", "search"},
                                                        {"list", "matches"},
                                                        {"autocomplete", "off"},
                                                        {"autocapitalize", "off"},
                                                        {"spellcheck", "false"},
                                                        {"placeholder", "a vertex's id"}}));
  };
  const auto button = [](const char* id, const char* text, const char* meaning) {
    return tag("button",
               {{"id", id}, {"type", "button"}, {"title", meaning}, {"aria-label", meaning}}, text);
  };
  return tag("div", {{"id", "controls"}, {"hidden", ""}},
             field("from", "Find") + (facts.is_whole() ? field("to", "Route to") : Html()) +
                 tag("datalist", {{"id", "matches"}}) +
                 tag("div", {{"id", "zoom"}},
                     button("closer", "+", "Zoom in") + button("farther", "\u2212", "Zoom out") +
                         button("whole", "Reset", "Show the whole map")) +
                 tag("div", {{"id", "answer"}, {"aria-live", "polite"}}));
}

// Three numbers for each: from, to and cost.
std::string list_arcs(const Facts& facts) {
  std::string numbers;
  for (const auto& [link, cost] : facts.arcs)
    numbers +=
        std::to_string(link.from) + " " + std::to_string(link.to) + " " + shortest(cost) + " ";
  return numbers;
}

Html caption(const Facts& facts) {
  std::string text =
      "Near vertices lie together, and crowded parts are spread out. Point at one for its id.";
  if (!facts.is_whole()) {
    text += " Thinned to " + grouped(facts.vertices.size()) + " of " + grouped(facts.vertex_count) +
            " vertices and " + grouped(facts.links.size()) + " of " + grouped(facts.edge_count) +
            " edges, so it shows no routes; a larger --map-vertices draws more.";
  }
  Html swatches;
  for (const char* colour : kColours)
    swatches += tag("i", {{"style", std::string("background:") + colour}});
  return tag("figcaption", tag("span", text) + tag("span", {{"class", "legend"}},
                                                   "central " + swatches + " remote"));
}

}  // namespace

Html render_map(const Facts& facts) {
  if (facts.vertices.empty()) return tag("p", "The graph has no vertices.");
  const std::vector<Point> points =
      fill_frame(facts.vertices, 2 * smallest_radius(facts.vertices.size()));
  const Html drawing = draw_links(facts, points) + draw_vertices(facts.vertices, points) +
                       draw_labels(facts.vertices, points);
  return tag("figure", controls(facts) +
                           tag("svg",
                               {{"id", "map"},
                                {"viewBox", "0 0 " + coordinates({kMapWidth, kMapHeight})},
                                {"data-arcs", list_arcs(facts)},
                                {"data-directed", facts.is_directed ? "true" : ""},
                                {"data-cost-column", facts.cost_column},
                                {"data-vertex-count", std::to_string(facts.vertex_count)},
                                {"role", "img"},
                                {"aria-label", "Map of the graph"}},
                               drawing) +
                           caption(facts));
}

}  // namespace apsp2::client
