// est(s, t) without an n by n matrix. It is the least of:
//   - offset + row[t] over the gates of s, and the same from t's side;
//   - row[s] + row[t] over the landmarks' rows;
//   - 1 for an edge, and the length of a path across one edge between two balls.
// Rows are only ever lowered, so a gate gains from all later work on its row.
#pragma once

#include <optional>
#include <vector>

#include "core/kernels/min_plus.h"

namespace apsp2 {

struct BallJoin {
  Graph graph;
  Lists<Reached> balls;
  Lists<Reached> clusters;
};

struct Landmarks {
  std::vector<uint32_t> rows;
  // Within a factor of 3/2 by matrix multiplication, instead of exact.
  bool scaled = false;
};

template <class Cell>
class Estimates {
 public:
  // The columns of one block in every row: row r is line r % kBlock of tile r / kBlock.
  using Panel = std::vector<Tile<Cell>*>;

  Estimates(Graph graph, uint64_t memory_limit);

  const Graph& graph() const { return graph_; }
  uint32_t row_count() const { return row_count_; }
  bool has_row(Vertex v) const { return row_of_[v] != kNoVertex; }
  uint32_t row_of(Vertex v) const { return row_of_[v]; }

  // Gives each vertex a row, and a gate to it, unless it has one.
  void add_rows(std::span<const Vertex> vertices, Workers& workers);

  const Panel& panel(uint32_t block) const { return panels_[block]; }
  Cell* line(uint32_t row, uint32_t block) const {
    return panels_[block][row / kBlock]->line(row % kBlock);
  }
  Cell& cell(uint32_t row, Vertex v) const { return line(row, v / kBlock)[v % kBlock]; }

  // Lowers the row of owners[i] to line i, within `block`. Tells whether any cell fell.
  bool lower_rows(std::span<const Vertex> owners, uint32_t block, const Tile<Cell>& tile) const;

  // Calls `gates_of(v, add)` for each vertex; `add(w, offset)` opens a gate to w's row. Returns
  // how many gates are new or shorter.
  template <class GatesOf>
  size_t add_gates(const Workers& workers, GatesOf gates_of);
  const Lists<Gate>& gates() const { return gates_; }

  std::optional<BallJoin> ball_join;
  std::vector<Landmarks> landmarks;
  // Kept between passes, since mapping it anew costs as much as a small pass.
  std::vector<Array<Tile<Cell>>> wave_scratch;

 private:
  Graph graph_;
  uint64_t memory_limit_;
  Array<uint32_t> row_of_;
  uint32_t row_count_ = 0;
  std::vector<Array<Tile<Cell>>> storage_;
  std::vector<Panel> panels_;
  Lists<Gate> gates_;
};

template <class Cell>
template <class GatesOf>
size_t Estimates<Cell>::add_gates(const Workers& workers, GatesOf gates_of) {
  Lists<Gate> merged;
  merged.items.reserve(gates_.items.size() + graph_.size());
  // One more than the index of the latest gate to each row.
  std::vector<uint64_t> latest(row_count_, 0);
  size_t changes = 0;
  for (Vertex v = 0; v < graph_.size(); ++v) {
    workers.poll_at(v);
    const auto append = [&](const Gate& gate) {
      merged.add(gate);
      latest[gate.row] = merged.items.size();
    };
    for (const Gate& gate : gates_[v]) append(gate);
    gates_of(v, [&](Vertex owner, uint64_t length) {
      if (length >= kInfinity<Cell>) return;
      const Gate gate{row_of_[owner], static_cast<Distance>(length)};
      if (latest[gate.row] <= merged.starts.back()) {
        append(gate);
        ++changes;
      } else if (Gate& old = merged.items[latest[gate.row] - 1]; gate.offset < old.offset) {
        old = gate;
        ++changes;
      }
    });
    merged.close();
  }
  gates_ = std::move(merged);
  return changes;
}

}  // namespace apsp2
