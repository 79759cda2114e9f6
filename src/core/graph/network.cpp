#include "core/graph/network.h"

#include <cstring>
#include <tuple>

#include "core/base/random.h"
#include "core/graph/cost_unit.h"

namespace apsp2 {
namespace {

Graph shape_of(Vertex size, std::span<const Arc> arcs, Workers& workers) {
  Array<Edge> edges(arcs.size());
  workers.for_each_item(arcs.size(), [&](size_t index, unsigned) {
    edges[index] = {arcs[index].from, arcs[index].to};
  });
  return Graph::from_edges(size, edges, workers);
}

}  // namespace

Network::Network(Vertex size, std::span<const Arc> arcs, ArcKind kind, Workers& workers)
    : shape_(shape_of(size, arcs, workers)), metric_{kind} {
  const Array<Cost> costs = keep_cheapest(arcs, workers);
  if (kind.has_costs) choose_unit(shape_, costs, metric_, workers);
  if (kind.has_edge_ids) keep_spare(arcs, mark_spare(arcs, costs, workers), workers);
  pack(costs, workers);
}

Network::Network(Vertex size, std::span<const Edge> arcs, Workers& workers)
    : metric_{{.is_directed = true}} {
  constexpr uint8_t kStoredHop = 2;
  shape_ = Graph::from_edges(size, arcs, kStoredHop, lengths_, workers);
  edge_count_ = (lengths_.size() - std::ranges::count(lengths_, 0)) / 2;
  lengths_.resize(lengths_.size() + sizeof(Length), 0);
}

uint64_t Network::peak_bytes(Vertex size, uint64_t arcs, const ArcKind& kind) {
  const uint64_t length_bytes = (kind.is_directed ? 2 : 1) * (kind.has_costs ? sizeof(Length) : 1);
  uint64_t per_end = sizeof(Vertex) + length_bytes + (needs_only_ends(kind) ? 0 : sizeof(Cost));
  uint64_t per_vertex = sizeof(uint64_t) + sizeof(Vertex);
  if (kind.has_edge_ids) {
    // An arc is either in the shape or spare, and has a mark that says which.
    per_end = std::max(per_end + sizeof(int64_t) + 1, sizeof(Vertex) + sizeof(SpareArc)) + 1;
    per_vertex += sizeof(uint64_t);
  }
  return (uint64_t{size} + 2) * per_vertex + 2 * arcs * per_end;
}

uint64_t Network::arc_between(Vertex from, Vertex to) const {
  return &*std::ranges::lower_bound(shape_.neighbors(from), to) - shape_.arcs();
}

// Each thread owns a range of vertices and reads all the arcs, so no write is shared.
Array<Cost> Network::keep_cheapest(std::span<const Arc> arcs, Workers& workers) {
  Array<Cost> costs(shape_.arc_count());
  if (metric_.has_edge_ids) edge_ids_.resize(costs.size());
  workers.for_each_item(costs.size(), [&](size_t arc, unsigned) { costs[arc] = kNoCost; });
  const uint64_t ranges = arcs.size() < 100'000 ? 1 : std::min(workers.threads(), 8U);
  workers.for_each(ranges, [&](uint64_t range, unsigned) {
    const Vertex first = shape_.size() * range / ranges;
    const Vertex count = shape_.size() * (range + 1) / ranges - first;
    const auto offer = [&](Vertex from, Vertex to, const Arc& arc) {
      if (from - first >= count || from == to) return;
      const uint64_t at = arc_between(from, to);
      const Cost cost = metric_.has_costs ? arc.cost : 1;
      if (metric_.has_edge_ids && cost <= costs[at]) {
        edge_ids_[at] = cost < costs[at] ? arc.edge_id : std::min(edge_ids_[at], arc.edge_id);
      }
      costs[at] = std::min(costs[at], cost);
    };
    for (size_t index = 0; index < arcs.size(); ++index) {
      workers.poll_at(index);
      const Arc& arc = arcs[index];
      offer(arc.from, arc.to, arc);
      if (!metric_.is_directed) offer(arc.to, arc.from, arc);
    }
  });
  return costs;
}

// Also notes which way the rows of the shape's arcs lead.
Array<uint8_t> Network::mark_spare(std::span<const Arc> arcs, std::span<const Cost> costs,
                                   Workers& workers) {
  Array<uint8_t> is_spare(arcs.size(), 1);
  follows_row_.assign(costs.size(), 0);
  workers.for_each_item(arcs.size(), [&](size_t index, unsigned) {
    const Arc& arc = arcs[index];
    if (arc.from == arc.to) return;
    const uint64_t at = arc_between(arc.from, arc.to);
    if (edge_ids_[at] != arc.edge_id) return;
    is_spare[index] = 0;
    if ((metric_.has_costs && arc.cost != costs[at]) || (arc.is_reversed && metric_.is_directed))
      return;
    std::atomic_ref(follows_row_[arc.is_reversed ? arc_between(arc.to, arc.from) : at])
        .store(1, std::memory_order_relaxed);
  });
  return is_spare;
}

void Network::keep_spare(std::span<const Arc> arcs, std::span<const uint8_t> is_spare,
                         Workers& workers) {
  Lists<SpareArc> lists = Lists<SpareArc>::grouped(shape_.size(), [&](auto emit) {
    for (size_t index = 0; index < arcs.size(); ++index) {
      workers.poll_at(index);
      if (is_spare[index] == 0) continue;
      const auto& [from, to, given_cost, id, is_reversed] = arcs[index];
      const Cost cost = metric_.has_costs ? given_cost : 1;
      emit(from, {from, to, cost, id, kForward, is_reversed});
      emit(to, metric_.is_directed ? SpareArc{to, from, cost, id, kBackward, is_reversed}
                                   : SpareArc{to, from, cost, id, kForward, !is_reversed});
    }
  });
  // Rows with the same ends and the same id are one edge. A loop has two ways round.
  const auto edge_of = [](const SpareArc& arc) {
    return std::tuple(Vertex{arc.at}, arc.direction, Vertex{arc.other}, int64_t{arc.edge_id},
                      arc.at == arc.other && arc.is_reversed != 0);
  };
  const auto order_of = [&](const SpareArc& arc) {
    return std::tuple(edge_of(arc), Cost{arc.cost}, arc.is_reversed);
  };
  spare_arcs_ = std::move(lists.items);
  workers.for_each_item(shape_.size(), [&](Vertex v, unsigned) {
    std::sort(spare_arcs_.begin() + lists.starts[v], spare_arcs_.begin() + lists.starts[v + 1],
              [&](const SpareArc& a, const SpareArc& b) { return order_of(a) < order_of(b); });
  });
  const auto are_same = [&](const SpareArc& a, const SpareArc& b) {
    return edge_of(a) == edge_of(b);
  };
  spare_arcs_.erase(std::unique(spare_arcs_.begin(), spare_arcs_.end(), are_same),
                    spare_arcs_.end());
}

void Network::pack(std::span<const Cost> costs, Workers& workers) {
  Cost greatest = 0;
  for (size_t arc = 0; arc < costs.size(); ++arc) {
    workers.poll_at(arc);
    if (costs[arc] != kNoCost) {
      greatest = std::max(greatest, costs[arc]);
      ++edge_count_;
    } else if (metric_.has_edge_ids) {
      edge_ids_[arc] = 0;
    }
  }
  if (!metric_.is_directed) edge_count_ /= 2;
  width_ = divide_up(bits_to_hold(length_of(greatest, metric_) + 1), 8U);
  lengths_.resize(costs.size() * record_bytes() + sizeof(Length));
  std::fill(lengths_.end() - sizeof(Length), lengths_.end(), 0);
  const auto put = [&](Cost cost, uint8_t* out) {
    const Length stored = cost == kNoCost ? 0 : length_of(cost, metric_) + 1;
    std::memcpy(out, &stored, width_);
  };
  workers.for_each_item(shape_.size(), [&](Vertex v, unsigned) {
    uint64_t arc = shape_.arc_starts()[v];
    for (const Vertex u : shape_.neighbors(v)) {
      uint8_t* record = &lengths_[arc * record_bytes()];
      put(costs[arc++], record);
      if (metric_.is_directed) put(costs[arc_between(u, v)], record + width_);
    }
  });
}

uint64_t Network::fingerprint(Workers& workers) const {
  std::atomic<uint64_t> sum = metric_.is_directed + 2 * metric_.has_costs;
  workers.for_each_item(shape_.size(), [&](Vertex v, unsigned) {
    uint64_t hash = v;
    for (uint64_t arc = shape_.arc_starts()[v]; arc < shape_.arc_starts()[v + 1]; ++arc) {
      const auto found = length<Length>(arc, kForward);
      const Cost cost = found == kFar<Length> ? kNoCost : metric_.cost_of(found);
      hash = scramble(hash + std::bit_cast<uint64_t>(cost));
      if (metric_.has_edge_ids) hash = scramble(hash + edge_ids_[arc]);
    }
    sum.fetch_add(hash, std::memory_order_relaxed);
  });
  return sum;
}

}  // namespace apsp2
