#pragma once

#include "core/base/tile.h"
#include "core/format/stored_graph.h"
#include "core/layouts/pairs.h"

namespace apsp2 {

// The line holds Reached or Costed, whose vertices are counted from `first`.
void append_line(End end, Vertex vertex, Vertex first, const auto& line, ValueRange range,
                 std::vector<Pair>& out) {
  size_t size = out.size();
  out.resize(size + line.size());
  for (const auto& [other, distance] : line) {
    out[size] = pair_with(end, vertex, first + other, value_of(distance));
    size += range.holds(value_of(distance)) ? 1 : 0;
  }
  out.resize(size);
}

// An entry of a label. Its key is below the count of vertices, and is the same for no other hub.
struct Hub {
  Vertex key;
  uint64_t length;
};

// The rows of a result, by position. A line is all the pairs that have one vertex at one end.
class Distances {
 public:
  explicit Distances(StoredGraph& graph) : graph_(graph) {}
  virtual ~Distances() = default;

  // kNoValue where the result has no row.
  virtual Value between(Vertex source, Vertex target) = 0;
  // The distances to `first` and to as many of the next positions as are cheaper to read with it.
  // Returns their count.
  virtual uint32_t stripe(Vertex source, Vertex first, std::span<Value, kBlock> out) {
    out[0] = between(source, first);
    return 1;
  }
  // Both append a line's pairs that are in the range. A whole line comes in order of position.
  virtual void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) = 0;
  virtual void look_up(End end, Vertex vertex, std::span<const Vertex> others, ValueRange range,
                       std::vector<Pair>& out) {
    for (const Vertex other : others) {
      graph_.poll();
      Pair pair = pair_with(end, vertex, other, 0);
      pair.value = between(pair.ends[kSource], pair.ends[kTarget]);
      if (range.holds(pair.value)) out.push_back(pair);
    }
  }
  // So many lines are quicker to read if `expect` first hears their vertices, in that order.
  virtual uint32_t lines_at_once(End /*end*/) const { return 1; }
  virtual void expect(std::span<const Vertex> /*vertices*/) {}
  // Replaces `out`.
  void row(Vertex source, std::vector<Pair>& out) {
    out.clear();
    read(kSource, source, {}, out);
  }

  // The exact length, if that is known from every vertex on the way as well. Otherwise kFar.
  virtual Length guiding_length(Vertex /*source*/, Vertex /*target*/) { return kFar<Length>; }
  // Whether kFar then means that the part has no such route.
  virtual bool guides_every_pair(const StoredPart& /*part*/) const { return false; }

  // Whether each pair's length is the least sum over the hubs that lead out of its source and into
  // its target, and fits 64 bits. A pair beyond the result's limit may lack such a hub.
  virtual bool has_hubs() const { return false; }
  // `out` comes empty.
  virtual void read_hubs(Vertex /*vertex*/, Direction, std::vector<Hub>& /*out*/) {}

 protected:
  // Null if the pair can have no row. Refuses a position that is in no part.
  const StoredPart* part_of(Vertex source, Vertex target) {
    const StoredPart& part = graph_.part_at(source);
    if (part.holds(target)) return source - part.first < part.sources ? &part : nullptr;
    graph_.part_at(target);
    return nullptr;
  }

  StoredGraph& graph_;
};

// For layouts that store hops. `Self` has `in_part(part, source, target)`, and may hide the
// protected functions with quicker ones. All these take numbers in the part, and may give distances
// above its limit.
template <class Self>
class StoredHops : public Distances {
 public:
  using Distances::Distances;

  Value between(Vertex source, Vertex target) final {
    const StoredPart* part = part_of(source, target);
    if (part == nullptr) return kNoValue;
    const Distance found = self().in_part(*part, source - part->first, target - part->first);
    return found <= part->limit ? found : kNoValue;
  }

  uint32_t stripe(Vertex source, Vertex first, std::span<Value, kBlock> out) final {
    const StoredPart* part = part_of(source, first);
    if (part == nullptr) return Distances::stripe(source, first, out);
    Distance cells[kBlock];
    const uint32_t count =
        self().read_cells(*part, source - part->first, first - part->first, cells);
    const Distance limit = part->limit;
    for (uint32_t i = 0; i < count; ++i) out[i] = cells[i] <= limit ? cells[i] : kNoValue;
    return count;
  }

  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) override {
    const StoredPart part = graph_.part_at(vertex);
    const Vertex v = vertex - part.first;
    if (range.empty() || (end == kSource && v >= part.sources)) return;
    line_.clear();
    if (end == kSource || (part.sources == part.size && !graph_.metric().is_directed)) {
      self().read_row(part, v, line_);
    } else {
      self().read_column(part, v, line_);
    }
    // Under a limit most of the line may be too far, and is quicker to drop while it is narrow.
    const Distance most = std::min<Value>(range.most, part.limit);
    std::erase_if(line_, [most](const Reached& at) { return at.distance > most; });
    append_line(end, vertex, part.first, line_, range, out);
  }

 protected:
  // As `stripe`.
  uint32_t read_cells(const StoredPart& part, Vertex source, Vertex first,
                      std::span<Distance, kBlock> out) {
    out[0] = self().in_part(part, source, first);
    return 1;
  }
  void read_row(const StoredPart& part, Vertex source, Array<Reached>& out) {
    out.resize(part.size);
    Distance cells[kBlock];
    for (Vertex target = 0; target < part.size;) {
      if (target % kBlock == 0) graph_.poll();
      for (const Distance cell : std::span(cells, self().read_cells(part, source, target, cells))) {
        out[target] = {target, cell};
        ++target;
      }
    }
  }
  void read_column(const StoredPart& part, Vertex target, Array<Reached>& out) {
    for (Vertex source = 0; source < part.sources; ++source) {
      if (source % kBlock == 0) graph_.poll();
      out.push_back({source, self().in_part(part, source, target)});
    }
  }

 private:
  Self& self() { return static_cast<Self&>(*this); }

  Array<Reached> line_;
};

}  // namespace apsp2
