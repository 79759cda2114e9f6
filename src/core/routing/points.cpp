// Each point becomes a node that routes only leave, or only come to. So a way from or to it takes
// its edge once, and restrictions apply as they do to whole edges.
#include "core/routing/points.h"

#include "core/routing/service_areas.h"

namespace apsp2 {
namespace {

// A fraction counts as its decimal, to so many places.
constexpr int32_t kFractionDigits = 18;
constexpr uint64_t kWhole = 1'000'000'000'000'000'000;

uint64_t share_of(double fraction) {
  if (fraction == 0) return 0;
  auto [digits, exponent] = shortest_decimal(fraction);
  for (; exponent > -kFractionDigits; --exponent) digits *= 10;
  for (; exponent < -kFractionDigits && digits > 0; ++exponent) digits /= 10;
  return digits;
}

// An edge that has points.
struct Host {
  int64_t id;
  Vertex ends[2] = {kNoVertex, kNoVertex};           // Its row's source and target.
  Length lengths[2] = {kFar<Length>, kFar<Length>};  // By Direction.
  bool is_ambiguous = false;

  // The way along a part of it.
  Way way(Direction direction, uint64_t share, Vertex head) const {
    const Length whole = lengths[direction];
    if (share == 0) return {0, id, head};
    if (whole == kFar<Length>) return {whole, id, head};
    return {whole / kWhole * share + (whole % kWhole * share + kWhole / 2) / kWhole, id, head};
  }
};

class PointGraph {
 public:
  PointGraph(RuledGraph& graph, const PointRequest& request)
      : graph_(graph),
        origins_(request.origins.size()),
        claim_(graph.stored().claim((origins_ + request.destinations.size()) * kBytesPerPoint)) {
    for (const std::vector<Point>* points : {&request.origins, &request.destinations}) {
      for (const Point& point : *points) {
        graph.alone().poll_at(placed_.size());
        const uint32_t host = hosts_by_id_.find_or_add(point.edge, hosts_.size());
        if (host == hosts_.size()) hosts_.push_back({point.edge});
        placed_.push_back({host, share_of(point.fraction)});
      }
    }
  }

  // The origins' nodes follow the vertices, and the destinations' follow those.
  LoadedWays load() {
    const LoadedWays vertices = graph_.load_open();
    find_hosts(vertices.lists);
    const Lists<Vertex> destinations = Lists<Vertex>::grouped(hosts_.size(), [&](auto emit) {
      for (size_t index = origins_; index < placed_.size(); ++index)
        emit(placed_[index].host, index);
    });
    uint64_t ways = vertices.lists.items.size() + 2 * placed_.size();
    for (size_t index = 0; index < origins_; ++index)
      ways += destinations[placed_[index].host].size();
    const size_t nodes = graph_.size() + placed_.size();
    LoadedWays loaded{graph_.stored().claim(LoadedWays::bytes(nodes, ways))};
    loaded.lists = WayLists::grouped(nodes, [&](auto emit) {
      for (Vertex v = 0; v < graph_.size(); ++v) {
        graph_.alone().poll_at(v);
        for (const Way& way : vertices.lists[v]) emit(v, way);
      }
      for (size_t index = 0; index < placed_.size(); ++index) {
        graph_.stored().poll();
        join_to_ends(index, emit);
        if (index < origins_) join_along_edge(index, destinations[placed_[index].host], emit);
      }
    });
    graph_.close(loaded.lists);
    return loaded;
  }

 private:
  static constexpr uint64_t kBytesPerPoint = 256;

  struct Placed {
    uint32_t host;
    uint64_t share;  // Of kWhole.

    bool is_at_end() const { return share == 0 || share == kWhole; }
  };

  Vertex node_of(size_t index) const { return graph_.size() + index; }

  void find_hosts(const WayLists& lists) {
    for (Vertex v = 0; v < lists.size(); ++v) {
      graph_.alone().poll_at(v);
      for (const Way& way : lists[v]) {
        const uint32_t place = hosts_by_id_.find(way.edge);
        if (place == FlatMap::kAbsent) continue;
        Host& host = hosts_[place];
        const Direction direction = way.is_reversed ? kBackward : kForward;
        host.is_ambiguous |=
            host.ends[0] != kNoVertex &&
            (host.ends[direction] != v || host.ends[opposite(direction)] != way.head);
        host.ends[direction] = v;
        host.ends[opposite(direction)] = way.head;
        host.lengths[direction] = way.length;
      }
    }
    for (size_t index = 0; index < placed_.size(); ++index) {
      const Host& host = hosts_[placed_[index].host];
      if (host.ends[0] == kNoVertex || host.is_ambiguous)
        throw StrayPoint(index, host.is_ambiguous);
    }
  }

  // A point at an end is that vertex, whichever way the edge leads.
  template <class Emit>
  void join_to_ends(size_t index, Emit emit) const {
    const Placed& point = placed_[index];
    const Host& host = hosts_[point.host];
    const Vertex node = node_of(index);
    const bool is_origin = index < origins_;
    if (point.is_at_end()) {
      const Vertex end = host.ends[point.share == 0 ? 0 : 1];
      return is_origin ? emit(node, Way::link_to(end)) : emit(end, Way::link_to(node));
    }
    for (const Direction direction : kDirections) {
      const uint64_t behind = direction == kForward ? point.share : kWhole - point.share;
      if (is_origin) {
        emit(node, host.way(direction, kWhole - behind, host.ends[opposite(direction)]));
      } else {
        emit(host.ends[direction], host.way(direction, behind, node));
      }
    }
  }

  template <class Emit>
  void join_along_edge(size_t origin, std::span<const Vertex> destinations, Emit emit) const {
    const Placed& from = placed_[origin];
    if (from.is_at_end()) return;
    for (const Vertex destination : destinations) {
      const Placed& to = placed_[destination];
      if (to.is_at_end()) continue;
      const Direction direction = from.share <= to.share ? kForward : kBackward;
      const auto [less, more] = std::minmax(from.share, to.share);
      emit(node_of(origin), hosts_[from.host].way(direction, more - less, node_of(destination)));
    }
  }

  RuledGraph& graph_;
  size_t origins_;
  MemoryClaim claim_;
  FlatMap hosts_by_id_;
  std::vector<Host> hosts_;
  std::vector<Placed> placed_;
};

}  // namespace

int32_t PointRequest::finer_digits() const {
  CostSpan span{.lowest_digit = 0};
  for (const std::vector<Point>* points : {&origins, &destinations}) {
    for (const Point& point : *points) {
      if (span.lowest_digit > -kFractionDigits) span.include(point.fraction);
    }
  }
  return std::min<int64_t>(-span.lowest_digit, kFractionDigits);
}

void point_matrix(RuledGraph& graph, const PointRequest& request, const Threads& threads,
                  const CellVisitor& visit) {
  if (request.origins.size() + request.destinations.size() > kMaxVertices) throw std::bad_alloc();
  const LoadedWays loaded = PointGraph(graph, request).load();
  std::vector<Vertex> nodes(request.origins.size() + request.destinations.size());
  std::iota(nodes.begin(), nodes.end(), graph.size());
  const std::span<const Vertex> origins = std::span(nodes).first(request.origins.size());
  const std::span<const Vertex> destinations = std::span(nodes).subspan(origins.size());
  if (request.nearest >= destinations.size())
    return search_matrix(graph, loaded.lists, {origins, destinations}, threads, visit);
  // One search back from all the destinations opens each vertex `nearest` times.
  if (!graph.restrictions().empty() || origins.size() <= request.nearest) {
    return search_matrix(graph, loaded.lists, {origins, destinations, nullptr, request.nearest},
                         threads, visit);
  }
  search_areas(graph, loaded.lists, {destinations, request.nearest, true}, [&](const Served& at) {
    const size_t origin = at.vertex - graph.size();
    if (at.vertex >= graph.size() && origin < origins.size())
      visit(origin, at.center, graph.scale().cost_of(at.length), {});
  });
}

}  // namespace apsp2
