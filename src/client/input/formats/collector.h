#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "client/input/values/costs.h"
#include "client/input/values/edge.h"
#include "client/input/values/read_options.h"

namespace apsp2::client {

// Takes a graph as a parser finds it, and then gives its edges. They wait in a spool, because only
// the whole file tells whether there are costs, one direction, and labels that can serve as ids.
class Collector : public EdgeSource {
 public:
  Collector(std::string format, const ReadOptions& options);

  const ReadOptions& options() const { return options_; }

  // `label` may be empty.
  void add_vertex(std::uint64_t line, const std::string& id, const std::string& label);
  void declare_vertices(std::uint64_t count) { contents_.declared_vertices = count; }

  // An edge is its attributes, then its ends. Of two attributes with one name the later counts.
  void add_attribute(std::string_view name, std::string_view value);
  void add_edge(std::uint64_t line, std::string source, std::string target, Direction direction);

  // The format says that this attribute is 1 unless it is given, so its absence needs no warning.
  void imply_unit_costs(std::string name) { unit_attribute_ = std::move(name); }

  // For a format that may state the direction after the edges.
  void direct_unstated_edges(Direction direction);
  // Adds to how the file was understood.
  void describe(const std::string& remark) { remarks_ += "; " + remark; }
  void warn(std::string warning) { warnings_.push_back(std::move(warning)); }
  void finish();

  bool next(Edge& edge) override;
  std::string description() const override;

 private:
  struct SeenAttribute {
    std::string name;
    CostTrial trial;
    bool holds_moments = true;
    std::string value{};  // of the edge that is being read, whose line is not known yet
  };

  void settle_labels();
  void watch_for_costs(std::string_view name, std::string_view value);
  void try_costs(std::uint64_t line);
  void settle_values();
  void name_left_out_costs();
  void relabel(std::uint64_t line, std::string& id) const;

  std::string format_;
  std::string remarks_;
  ReadOptions options_;
  std::unordered_map<std::string, std::string> labels_;
  size_t label_bytes_ = 0;
  std::uint64_t vertices_ = 0;

  Edge draft_;
  std::string draft_cost_name_;
  std::string draft_way_;
  std::string way_name_;
  std::string cost_name_;  // the user's choice, or that of the first edge with a likely one
  std::vector<std::string> attribute_names_;
  std::vector<SeenAttribute> seen_attributes_;
  std::string first_bad_cost_;
  std::string unit_attribute_;
  std::uint64_t edges_ = 0;
  std::uint64_t arcs_ = 0;
  std::uint64_t two_way_edges_ = 0;
  Direction unstated_direction_ = Direction::kUnstated;
  std::uint64_t ways_ = 0;
  std::uint64_t costs_ = 0;
  std::uint64_t reverse_costs_ = 0;
  std::uint64_t ids_ = 0;
  std::vector<std::uint64_t> kept_counts_;

  Spool spool_;
  bool owes_way_back_ = false;
};

}  // namespace apsp2::client
