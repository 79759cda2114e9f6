#include "client/input/table/direction_column.h"

#include <algorithm>
#include <utility>

#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

bool has_name(const std::vector<std::string>& names, std::string_view wanted) {
  return std::ranges::find(names, wanted, folded) != names.end();
}

bool is_gephis_type(const Structure& structure, size_t column) {
  return lowercase(structure.names[column]) == "type" && !structure.first_edges.empty() &&
         is_one_of(lowercase(structure.first_edges[0].field(column)), {"directed", "undirected"});
}

}  // namespace

std::optional<size_t> DirectionColumn::find(const Structure& structure,
                                            std::vector<std::string>& warnings) {
  std::string doubt;
  for (size_t column = 0; column < std::min(structure.names.size(), structure.width); ++column) {
    if (column == structure.ends[0] || column == structure.ends[1]) continue;
    if (is_gephis_type(structure, column)) return column;
    if (!names_a_way(structure.names[column])) continue;
    const auto unclear = std::ranges::find_if(
        structure.first_edges, [&](const Record& row) { return !parse_way(row.field(column)); });
    doubt = "the column " + excerpt(structure.names[column]) + " was left out, since ";
    if (unclear != structure.first_edges.end()) {
      doubt += excerpt(unclear->field(column)) + " on line " + std::to_string(unclear->line) +
               " is no direction";
    } else if (has_name(structure.names, "reversecost")) {
      doubt += "the reverse costs give the direction";
    } else {
      return column;
    }
  }
  if (!doubt.empty()) warnings.push_back(doubt);
  return std::nullopt;
}

void DirectionColumn::direct(Edge& edge, const Record& row) {
  const std::string_view value = row.field(column_);
  const Way way =
      was_asked_for_ ? require_way(row.line, value) : unclear_ways_.read(row.line, value);
  if (way != Way::kBoth) {
    has_arcs_ = true;
    if (way == Way::kBackward) std::swap(edge.source, edge.target);
  } else if (edge.source != edge.target) {
    ++two_way_rows_;
    std::swap(edge.source, edge.target);
    put_edge(edge, ways_back_);
    std::swap(edge.source, edge.target);
  }
}

void DirectionColumn::conclude(std::vector<std::string>& warnings) const {
  if (std::string warning = unclear_ways_.warning(); !warning.empty())
    warnings.push_back(std::move(warning));
}

std::string DirectionColumn::description() const {
  std::string text = "direction in column " + std::to_string(column_ + 1);
  if (has_arcs_ && two_way_rows_ > 0)
    text += ", with " + counted(two_way_rows_, "edge", "edges") + " as a row each way";
  return text;
}

bool is_from_osmnx(const std::vector<std::string>& names) {
  return std::ranges::all_of(std::array{"u", "v", "osmid", "oneway"},
                             [&](const char* name) { return has_name(names, name); });
}

}  // namespace apsp2::client
