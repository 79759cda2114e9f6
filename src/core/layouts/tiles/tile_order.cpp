// A vertex's distances to a few landmarks are its coordinates. The vertices are halved again and
// again across the direction in which they differ most. All arithmetic is in integers, so that the
// order, and with it the result, is the same on every processor.
#include "core/layouts/tiles/tile_order.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

#include "core/graph/landmarks.h"
#include "core/search/spread_search.h"

namespace apsp2 {
namespace {

constexpr uint32_t kDimensions = 32;
// Keeps a dot product within 32 bits.
constexpr int kCoordinateBits = 12;
using Point = std::array<int16_t, kDimensions>;

struct Member {
  int32_t projection;
  Vertex vertex;
  bool operator<(const Member& other) const {
    return projection != other.projection ? projection < other.projection : vertex < other.vertex;
  }
};

Array<Point> coordinates(const Graph& graph, Distance diameter_bound, Workers& workers) {
  const SpreadSearch search(graph, choose_landmarks(graph, kDimensions, 0, workers), diameter_bound,
                            workers);
  // Vertices that cannot be reached widen every line of their block, so they are kept together.
  const Distance unseen = graph.is_directed() ? diameter_bound : 0;
  const int shift =
      std::max<int>(0, static_cast<int>(std::bit_width(diameter_bound)) - kCoordinateBits);
  Array<Point> points(graph.size());
  with_cell(cell_bytes(diameter_bound), [&]<class Cell>(Cell) {
    Tile<Cell> tile;
    for (Vertex v = 0; v < graph.size(); ++v) {
      workers.poll_at(v);
      if (v % kBlock == 0) search.tile_by_vertex<Cell>(v / kBlock, unseen, tile);
      for (uint32_t i = 0; i < kDimensions; ++i) points[v][i] = tile.line(v % kBlock)[i] >> shift;
    }
  });
  return points;
}

int32_t dot(const Point& a, const Point& b) {
  int32_t sum = 0;
  for (uint32_t i = 0; i < kDimensions; ++i) sum += a[i] * b[i];
  return sum;
}

// The principal axis of a sample, by power iteration from its most outlying point.
Point widest_direction(std::span<const Member> members, const Array<Point>& points) {
  constexpr size_t kSample = 64;
  constexpr int kIterations = 3;
  std::array<Point, kSample> sample{};
  std::array<int32_t, kDimensions> total{};
  for (size_t s = 0; s < kSample; ++s) {
    sample[s] = points[members[members.size() * s / kSample].vertex];
    for (uint32_t i = 0; i < kDimensions; ++i) total[i] += sample[s][i];
  }
  constexpr int kSamples = kSample;
  for (Point& point : sample) {
    // Doubled, so that the mean of small distances keeps half a hop of precision.
    for (uint32_t i = 0; i < kDimensions; ++i) {
      point[i] = 2 * point[i] - (2 * total[i] + kSamples / 2) / kSamples;
    }
  }
  Point direction = *std::ranges::max_element(sample, {}, [](const Point& p) { return dot(p, p); });
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    std::array<int64_t, kDimensions> sum{};
    for (const Point& point : sample) {
      const int64_t weight = dot(point, direction);
      for (uint32_t i = 0; i < kDimensions; ++i) sum[i] += weight * point[i];
    }
    int64_t largest = 1;
    for (const int64_t value : sum) largest = std::max(largest, std::abs(value));
    for (uint32_t i = 0; i < kDimensions; ++i) direction[i] = sum[i] * 1024 / largest;
  }
  return direction;
}

// `offset` is the first member's number in its part, so that the cuts fall between blocks.
void split(std::span<Member> members, Vertex offset, const Array<Point>& points,
           const Workers& workers) {
  const Vertex end = offset + members.size();
  const Vertex cut = (offset / kBlock + block_count(end)) / 2 * kBlock;
  if (cut <= offset) return;
  workers.poll();
  const Point direction = widest_direction(members, points);
  for (Member& member : members) member.projection = dot(points[member.vertex], direction);
  // Stable, so that no library's choice among equal orders shows in the result.
  std::vector<Member> ranked(members.begin(), members.end());
  workers.poll();
  std::nth_element(ranked.begin(), ranked.begin() + (cut - offset), ranked.end());
  const Member median = ranked[cut - offset];
  ranked = {};
  workers.poll();
  std::stable_partition(members.begin(), members.end(), [&](Member m) { return m < median; });
  split(members.first(cut - offset), offset, points, workers);
  split(members.subspan(cut - offset), cut, points, workers);
}

void order_part(const Graph& graph, const Part& part, std::span<Vertex> old_position,
                Workers& workers) {
  const Array<Point> points = coordinates(graph, part.diameter_bound, workers);
  Array<Member> members(part.size);
  for (Vertex v = 0; v < part.size; ++v) members[v] = {0, v};
  split(std::span(members).first(part.sources), 0, points, workers);
  if (part.sources < part.size) {
    split(std::span(members).subspan(part.sources), part.sources, points, workers);
  }
  for (Vertex v = 0; v < part.size; ++v) old_position[v] = part.first + members[v].vertex;
}

}  // namespace

std::vector<Vertex> order_by_likeness(const Graph& graph, const Part& part,
                                      std::vector<Vertex> vertices, Workers& workers) {
  Array<Member> members;
  for (const Vertex v : vertices) members.push_back({0, v});
  split(members, 0, coordinates(graph, part.diameter_bound, workers), workers);
  std::ranges::transform(members, vertices.begin(), &Member::vertex);
  return vertices;
}

uint64_t likeness_memory(const Part& part, unsigned threads) {
  return SpreadSearch::memory_bytes(part.size, part.diameter_bound, threads) +
         uint64_t{part.size} * sizeof(Point);
}

void order_for_tiles(Arrangement& arrangement, Workers& workers) {
  std::vector<Part> parts;
  std::ranges::copy_if(arrangement.parts, std::back_inserter(parts),
                       [](const Part& part) { return part.sources > kMostUnorderedSources; });
  if (parts.empty()) return;
  std::vector<Vertex> old_position = arrangement.graph.vertices();
  workers.for_each_with_pool(parts.size(), [&](size_t index, Workers& pool) {
    const Part& part = parts[index];
    order_part(arrangement.graph_of(part), part, std::span(old_position).subspan(part.first), pool);
  });
  arrangement.permute(old_position, workers);
}

}  // namespace apsp2
