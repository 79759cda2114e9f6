// Dijkstra's search with a label for each vertex and center. A vertex takes no more labels once it
// has its nearest, since whatever lies behind it has those nearer too. It has a loop of its own,
// because the common search has one label for each vertex and settles ties in no set order.
#include "core/routing/service_areas.h"

namespace apsp2 {
namespace {

struct Nearness {
  Length length;
  uint32_t center;

  bool operator<(const Nearness& other) const {
    return length < other.length || (length == other.length && center < other.center);
  }
};

class AreaSearch {
 public:
  // Calls `visit` with up to `most` labels of each node.
  AreaSearch(RuledGraph& graph, const WayLists& lists, uint32_t most, const ServedVisitor& visit)
      : graph_(graph),
        lists_(lists),
        most_(most),
        visit_(visit),
        claim_(graph.stored().claim(lists.size() * (most == 1 ? kBytesPerLabel : sizeof(most)))),
        counts_(lists.size(), 0),
        labels_(most == 1 ? lists.size() : 0, kUnreached) {}

  void run(std::span<const Vertex> centers) {
    for (const Vertex center : centers) counts_[center] = 1;
    for (uint32_t index = 0; index < centers.size(); ++index) {
      label_of(centers[index], index) = {0, nullptr, index, centers[index], kNoVertex};
      if (!graph_.is_avoided(centers[index]))
        go_on({centers[index], index, 1, 0, nullptr, kNoVertex});
    }
    while (!queue_.empty()) {
      const auto [nearness, place] = queue_.pop();
      const Label label = labels_[place];
      if (label.nearness() < nearness || counts_[label.node] == most_) continue;
      go_on({label.node, label.center, ++counts_[label.node], label.length, label.way,
             label.previous});
    }
  }

 private:
  struct Label {
    Length length;
    const Way* way;
    uint32_t center;
    Vertex node;
    Vertex previous;

    Nearness nearness() const { return {length, center}; }
  };
  static constexpr Label kUnreached{kFar<Length>, nullptr, 0, 0, 0};
  // With its places in the map and the queue, and room for growing.
  static constexpr uint64_t kBytesPerLabel = 224;

  Label& label_of(Vertex node, uint32_t center) {
    if (most_ == 1) return labels_[node];
    const uint32_t place = places_.find_or_add(uint64_t{node} << 32 | center, labels_.size());
    if (place < labels_.size()) return labels_[place];
    if (place >= 4 * kMaxVertices) throw std::bad_alloc();
    claim_.add(kBytesPerLabel);
    return labels_.emplace_back(kUnreached);
  }

  void go_on(const Served& from) {
    graph_.alone().poll_at(++steps_);
    visit_(from);
    for (const Way& way : lists_[from.vertex]) {
      const Nearness nearness{from.length + way.length, from.center};
      if (counts_[way.head] == most_ || nearness.length > graph_.limit()) continue;
      Label& label = label_of(way.head, from.center);
      if (!(nearness < label.nearness())) continue;
      label = {nearness.length, &way, from.center, way.head, from.vertex};
      queue_.push(nearness, &label - labels_.data());
    }
  }

  RuledGraph& graph_;
  const WayLists& lists_;
  uint32_t most_;
  const ServedVisitor& visit_;
  MemoryClaim claim_;
  std::vector<uint32_t> counts_;
  std::vector<Label> labels_;
  FlatMap places_;
  LengthQueue<Nearness> queue_;
  size_t steps_ = 0;
};

}  // namespace

void search_areas(RuledGraph& graph, const WayLists& lists, const AreaRequest& request,
                  const ServedVisitor& visit) {
  if (request.is_inward) {
    AreaRequest outward = request;
    outward.is_inward = false;
    return search_areas(graph, graph.reversed(lists).lists, outward, visit);
  }
  const uint64_t count = request.centers.size();
  const uint64_t nearest = std::min(request.nearest, count);
  if (request.includes_self) return AreaSearch(graph, lists, nearest, visit).run(request.centers);

  // A center needs one label more, since the first is its own.
  std::vector<bool> is_center(lists.size());
  for (const Vertex center : request.centers) is_center[center] = true;
  const ServedVisitor visit_others = [&](Served served) {
    served.rank -= is_center[served.vertex] ? 1 : 0;
    if (served.rank > 0 && served.rank <= nearest) visit(served);
  };
  AreaSearch(graph, lists, std::min(nearest + 1, count), visit_others).run(request.centers);
}

void service_areas(RuledGraph& graph, const AreaRequest& request, const ServedVisitor& visit) {
  if (request.centers.empty()) return;
  AreaRequest directed = request;
  directed.is_inward = request.is_inward && graph.stored().metric().is_directed;
  search_areas(graph, graph.load().lists, directed, visit);
}

}  // namespace apsp2
