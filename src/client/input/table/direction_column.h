#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "client/input/table/structure.h"
#include "client/input/values/edge.h"
#include "client/input/values/ways.h"

namespace apsp2::client {

// A column that gives each row's direction. Two-way rows need a row back only if some other row is
// one-way, so those wait in a spool until the end.
class DirectionColumn {
 public:
  // One that its name and its first values show to be such a column.
  static std::optional<size_t> find(const Structure& structure, std::vector<std::string>& warnings);

  DirectionColumn(size_t column, bool was_asked_for)
      : column_(column), was_asked_for_(was_asked_for) {}

  // Turns the edge round if its row says so.
  void direct(Edge& edge, const Record& row);

  // These are for after the last row.
  bool next_way_back(Edge& edge) { return has_arcs_ && take_edge(ways_back_, edge); }
  Direction direction() const { return has_arcs_ ? Direction::kDirected : Direction::kUndirected; }
  void conclude(std::vector<std::string>& warnings) const;
  std::string description() const;

 private:
  size_t column_;
  bool was_asked_for_;
  bool has_arcs_ = false;
  std::uint64_t two_way_rows_ = 0;
  UnclearWays unclear_ways_;
  Spool ways_back_;
};

// OSMnx has a column "oneway", but has given each two-way street a row each way already.
bool is_from_osmnx(const std::vector<std::string>& names);

}  // namespace apsp2::client
