#pragma once

#include <cstdint>
#include <memory>
#include <numeric>
#include <span>
#include <vector>

#include "core/base/costs.h"
#include "core/base/lists.h"
#include "core/base/workers.h"

namespace apsp2 {

// Has no loop or repeated arc, and is undirected unless made by `directed`. Copies share storage.
class Graph {
 public:
  Graph() : Graph(Lists<Vertex>()) {}
  explicit Graph(Lists<Vertex> neighbors)
      : storage_(std::make_shared<const Lists<Vertex>>(std::move(neighbors))),
        starts_(storage_->starts.data()),
        items_(storage_->items.data()),
        size_(storage_->size()) {}

  // Drops loops and repeats. The graph does not depend on the order of the edges.
  static Graph from_edges(Vertex size, std::span<const Edge> edges, Workers& workers);

  // The same, with two bytes for each arc of the graph, by Direction: `mark` if an edge led that
  // way, and else 0.
  static Graph from_edges(Vertex size, std::span<const Edge> edges, uint8_t mark,
                          Array<uint8_t>& ways, Workers& workers);

  // From the same arcs twice: listed by their tails, and by their heads.
  static Graph directed(Graph out, Graph in) {
    out.reversed_ = std::make_shared<const Graph>(std::move(in));
    return out;
  }
  bool is_directed() const { return reversed_ != nullptr; }
  const Graph& facing(Direction direction) const {
    return direction == kBackward && is_directed() ? *reversed_ : *this;
  }
  Graph reversed() const {
    if (!is_directed()) return *this;
    Graph out = *this;
    out.reversed_ = nullptr;
    return directed(*reversed_, out);
  }

  Vertex size() const { return size_; }
  uint64_t arc_count() const { return starts_[size_] - starts_[0]; }
  uint64_t edge_count() const { return arc_count() / 2; }
  uint32_t degree(Vertex v) const { return starts_[v + 1] - starts_[v]; }
  uint32_t max_degree() const;
  const uint64_t* arc_starts() const { return starts_; }
  const Vertex* arcs() const { return items_; }
  std::span<const Vertex> neighbors(Vertex v) const {
    return {items_ + starts_[v], items_ + starts_[v + 1]};
  }

  // A range of vertices whose neighbors are numbered from `first`.
  Graph slice(Vertex first, Vertex size) const {
    Graph some = *this;
    some.starts_ += first;
    some.size_ = size;
    if (is_directed())
      some.reversed_ = std::make_shared<const Graph>(reversed_->slice(first, size));
    return some;
  }

  std::vector<Vertex> vertices() const {
    std::vector<Vertex> all(size_);
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  // Highest degree first, and otherwise in the order given.
  std::vector<Vertex> by_degree(std::span<const Vertex> vertices) const;

  // For an undirected graph. `keep(u, v)` must be symmetric.
  template <class Keep>
  Graph filtered(Workers& workers, Keep keep) const {
    Lists<Vertex> kept;
    kept.starts.assign(size_t{size_} + 1, 0);
    workers.for_each_item(size_, [&](Vertex v, unsigned) {
      uint64_t count = 0;
      for (const Vertex u : neighbors(v)) count += keep(v, u) ? 1 : 0;
      kept.starts[v + 1] = count;
    });
    std::partial_sum(kept.starts.begin(), kept.starts.end(), kept.starts.begin());
    if (kept.starts.back() == arc_count()) return *this;
    kept.items.resize(kept.starts.back());
    workers.for_each_item(size_, [&](Vertex v, unsigned) {
      // Writing before testing spares a branch that cannot be predicted.
      const Vertex* u = neighbors(v).data();
      for (uint64_t at = kept.starts[v], end = kept.starts[v + 1]; at < end; ++u) {
        kept.items[at] = *u;
        at += keep(v, *u) ? 1 : 0;
      }
    });
    return Graph(std::move(kept));
  }

 private:
  std::shared_ptr<const Lists<Vertex>> storage_;
  const uint64_t* starts_;
  const Vertex* items_;
  Vertex size_;
  std::shared_ptr<const Graph> reversed_;
};

// Both ways between a vertex and its neighbor, by Direction. A missing one is kFar.
template <class L>
struct CostArc {
  Vertex head;
  L length[2];
};

template <class L>
using CostGraph = Lists<CostArc<L>>;

}  // namespace apsp2
