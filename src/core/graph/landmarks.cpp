#include "core/graph/landmarks.h"

#include <algorithm>

#include "core/runtime/random.h"

namespace apsp2 {

std::vector<Vertex> choose_landmarks(const Graph& graph, uint32_t count, uint64_t seed) {
  if (count >= graph.size()) return graph.vertices();
  constexpr uint64_t kHubOverMeanDegree = 3;
  const uint64_t hub_degree = kHubOverMeanDegree * graph.arc_count() / graph.size();
  std::vector<Vertex> landmarks;
  std::vector<Vertex> others;
  for (Vertex v = 0; v < graph.size(); ++v) {
    (graph.degree(v) > hub_degree ? landmarks : others).push_back(v);
  }
  landmarks = graph.by_degree(landmarks);
  if (landmarks.size() >= count) {
    landmarks.resize(count);
    return landmarks;
  }

  // The best-connected vertex of each stretch, with ties broken at random.
  const size_t stretches = count - landmarks.size();
  const auto merit = [&](Vertex v) { return std::pair(graph.degree(v), scramble(seed + v)); };
  for (size_t stretch = 0; stretch < stretches; ++stretch) {
    const Vertex* first = others.data() + others.size() * stretch / stretches;
    const Vertex* last = others.data() + others.size() * (stretch + 1) / stretches;
    landmarks.push_back(*std::ranges::max_element(first, last, {}, merit));
  }
  return landmarks;
}

}  // namespace apsp2
