#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "client/input/table/audit.h"
#include "client/input/table/banner.h"
#include "client/input/table/counts.h"
#include "client/input/table/direction_column.h"
#include "client/input/table/matrix_market.h"
#include "client/input/table/structure.h"
#include "client/input/values/costs.h"
#include "client/input/values/edge.h"

namespace apsp2::client {

// Reads a file with an edge to a row: delimited text, KONECT or Matrix Market.
class TableReader : public EdgeSource {
 public:
  // `origin` names what the text was made from, if it is not the file itself.
  TableReader(LineReader lines, ReadOptions options, std::string origin = "");

  bool next(Edge& edge) override;
  std::string description() const override;

 private:
  Structure find_structure();
  std::optional<Structure> structure_below_counts(Sample sample);
  size_t column_for(const std::string& wanted) const;
  void choose_values();
  void find_left_out_costs();
  void separate_sides();
  void find_direction_column();

  bool next_edge(Edge& edge);
  bool next_row();
  bool is_above_edges() const;
  void check_row() const;
  std::string cell_name(size_t column) const;
  void make_edge(Edge& edge);
  void conclude();
  bool next_put_off(Edge& edge);

  ReadOptions options_;
  std::string origin_;
  LineReader lines_;
  Banner banner_;
  std::optional<MatrixMarket> matrix_;
  std::optional<LeadingCounts> counts_;
  bool holds_counts_ = false;  // their rows are kept back until the end
  Structure structure_;
  RecordReader records_;
  Audit audit_;
  std::optional<size_t> reverse_cost_;
  std::optional<size_t> id_;
  std::vector<size_t> kept_;
  std::optional<size_t> left_out_cost_;
  CostTrial cost_trial_;
  std::optional<DirectionColumn> directions_;
  std::array<std::string, 2> prefixes_;

  Record row_;
  std::optional<Edge> mirrored_;
  std::vector<Record> false_counts_;
  std::uint64_t rows_read_ = 0;
  bool at_end_ = false;
  bool concluded_ = false;
  // Edges with an id such as 1E+05, which is a number only if no later id is text.
  Spool put_off_;
  bool restored_any_ = false;
};

}  // namespace apsp2::client
