#include "core/format/spare_arcs.h"

namespace apsp2 {
namespace {

static_assert(sizeof(CostSpan) == 16 && sizeof(SpareArc) == 26);

std::span<const SpareArc> spare_at(const Network& network, Vertex v) {
  const std::span<const SpareArc> all = network.spare_arcs();
  const auto first = std::ranges::partition_point(all, [v](const SpareArc& a) { return a.at < v; });
  return {first, std::find_if(first, all.end(), [v](const SpareArc& a) { return a.at != v; })};
}

}  // namespace

void CostSpan::include(Cost cost) {
  if (cost == 0) return;
  greatest = std::max(greatest, cost);
  lowest_digit = std::min<int64_t>(lowest_digit, shortest_decimal(cost).exponent);
}

void write_spare_arcs(const Arrangement& arrangement, const Workers& workers,
                      const std::function<void(const void*, size_t)>& append) {
  const Network& network = *arrangement.network;
  const std::span<const Vertex> vertex_at = arrangement.vertex_at;
  Array<Vertex> position_of(network.spare_arcs().empty() ? 0 : vertex_at.size());
  for (Vertex p = 0; p < position_of.size(); ++p) position_of[vertex_at[p]] = p;

  size_t steps = 0;
  CostSpan span;
  std::vector<uint8_t> has_spare(divide_up<size_t>(vertex_at.size(), 8));
  for (const SpareArc& arc : network.spare_arcs()) {
    workers.poll_at(++steps);
    span.include(arc.cost);
    has_spare[position_of[arc.at] / 8] |= 1U << position_of[arc.at] % 8;
  }
  append(&span, sizeof(span));
  append(has_spare.data(), has_spare.size());

  std::vector<uint8_t> follows_row(divide_up<uint64_t>(arrangement.graph.arc_count(), 8));
  uint64_t index = 0;
  for (const Vertex v : vertex_at) {
    workers.poll_at(++steps);
    for (const uint8_t follows : network.follows_row(v)) {
      follows_row[index / 8] |= follows << index % 8;
      ++index;
    }
  }
  append(follows_row.data(), follows_row.size());

  for (Vertex p = 0; p < position_of.size(); ++p) {
    if ((has_spare[p / 8] >> p % 8 & 1) == 0) continue;
    for (SpareArc arc : spare_at(network, vertex_at[p])) {
      workers.poll_at(++steps);
      arc.at = p;
      arc.other = position_of[arc.other];
      append(&arc, sizeof(arc));
    }
  }
}

SpareArcs::SpareArcs(ChunkSource& source, uint64_t bytes, Cache& cache, Vertex vertices,
                     uint64_t arcs)
    : stream_(source, Stream::kSpareArcs, bytes, cache, SIZE_MAX),
      vertices_(vertices),
      records_offset_(head_bytes(vertices) + divide_up<uint64_t>(arcs, 8)),
      cost_span_(stream_.record<CostSpan>(0)) {
  require_intact(records_offset_ <= bytes && cost_span_.greatest >= 0 &&
                     cost_span_.greatest < kNoCost && cost_span_.lowest_digit >= kLeastExponent &&
                     cost_span_.lowest_digit <= kGreatestExponent,
                 "the parallel edges are inconsistent");
  count_ = (bytes - records_offset_) / sizeof(SpareArc);
  // Memory is sized by this count, so the bytes behind it must really be there.
  stream_.record<uint8_t>(bytes - 1);
}

SpareArc SpareArcs::arc(uint64_t index) {
  SpareArc arc{};
  stream_.read(records_offset_ + index * sizeof(arc), &arc, sizeof(arc));
  require_intact(arc.other < vertices_ && arc.cost >= 0 && arc.cost < kNoCost,
                 "a parallel edge is impossible");
  return arc;
}

uint64_t SpareArcs::first_from(Vertex position) {
  uint64_t low = 0;
  for (uint64_t high = count_; low < high;) {
    const uint64_t middle = low + (high - low) / 2;
    if (arc(middle).at < position) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

std::pair<uint64_t, uint64_t> SpareArcs::indexes_at(Vertex position) {
  if (count_ == 0 || !bit(sizeof(CostSpan), position)) return {0, 0};
  const uint64_t first = first_from(position);
  uint64_t end = first;
  while (end < count_ && arc(end).at == position) ++end;
  return {first, end};
}

}  // namespace apsp2
