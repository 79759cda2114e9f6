#include "support/plain_search.h"

#include <algorithm>

namespace apsp2::test {

PlainSearch::PlainSearch(const EdgeList& graph) : neighbors_(graph.size) {
  for (const Edge& edge : graph.edges) {
    if (edge.from == edge.to) continue;
    neighbors_[edge.from].push_back(edge.to);
    neighbors_[edge.to].push_back(edge.from);
  }
  for (std::vector<Vertex>& list : neighbors_) {
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
}

Row PlainSearch::from(Vertex source) const {
  Row distance(neighbors_.size(), kUnreachable);
  distance[source] = 0;
  std::vector<Vertex> queue = {source};
  for (size_t at = 0; at < queue.size() && queue.size() < distance.size(); ++at) {
    for (const Vertex u : neighbors_[queue[at]]) {
      if (distance[u] != kUnreachable) continue;
      distance[u] = distance[queue[at]] + 1;
      queue.push_back(u);
    }
  }
  return distance;
}

Matrix PlainSearch::all_pairs() const {
  Matrix rows;
  for (Vertex source = 0; source < neighbors_.size(); ++source) rows.push_back(from(source));
  return rows;
}

}  // namespace apsp2::test
