// est(s, t) without an n by n matrix. It is the least of:
//   - offset + row[t] over the links of s, and the same from t's side;
//   - row[s] + row[t] over the landmarks' rows;
//   - 1 for an edge, and the length of a path across one edge between two balls.
// Rows are only ever lowered, so a link gains from all later work on its row.
#pragma once

#include <optional>
#include <vector>

#include "core/graph/graph.h"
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

struct FallenLine {
  uint32_t row;
  CellMarks cells;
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

  // Gives each vertex a row, and a link to it, unless it has one.
  void add_rows(std::span<const Vertex> vertices, Workers& workers);

  const Panel& panel(uint32_t block) const { return panels_[block]; }
  Cell* line(uint32_t row, uint32_t block) const {
    return panels_[block][row / kBlock]->line(row % kBlock);
  }
  Cell& cell(uint32_t row, Vertex v) const { return line(row, v / kBlock)[v % kBlock]; }

  // Lowers the row of owners[i] to line i, within `block`. Lists the lines that fell, if asked.
  void lower_rows(std::span<const Vertex> owners, uint32_t block, const Tile<Cell>& tile,
                  std::vector<FallenLine>* fallen = nullptr) const;

  // Calls `links_of(v, add)` for each vertex; `add(w, offset)` opens a link to w's row. Returns
  // how many links are new or shorter.
  template <class LinksOf>
  size_t add_links(const Workers& workers, LinksOf links_of);
  const Lists<Link>& links() const { return links_; }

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
  Lists<Link> links_;
};

template <class Cell>
template <class LinksOf>
size_t Estimates<Cell>::add_links(const Workers& workers, LinksOf links_of) {
  Lists<Link> merged;
  merged.items.reserve(links_.items.size() + graph_.size());
  // One more than the index of the latest link to each row.
  std::vector<uint64_t> latest(row_count_, 0);
  size_t changes = 0;
  for (Vertex v = 0; v < graph_.size(); ++v) {
    workers.poll_at(v);
    const auto append = [&](const Link& link) {
      merged.add(link);
      latest[link.row] = merged.items.size();
    };
    for (const Link& link : links_[v]) append(link);
    links_of(v, [&](Vertex owner, uint64_t length) {
      if (length >= kInfinity<Cell>) return;
      const Link link{row_of_[owner], static_cast<Distance>(length)};
      if (latest[link.row] <= merged.starts.back()) {
        append(link);
        ++changes;
      } else if (Link& old = merged.items[latest[link.row] - 1]; link.offset < old.offset) {
        old = link;
        ++changes;
      }
    });
    merged.close();
  }
  links_ = std::move(merged);
  return changes;
}

}  // namespace apsp2
