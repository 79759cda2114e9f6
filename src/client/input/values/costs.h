#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/input/values/edge.h"

namespace apsp2::client {

// A number, or infinity. "3." counts too, as C and Fortran write it.
std::optional<double> parse_cost(std::string_view text);

// How surely a column or attribute of this name holds costs: 0 for not at all.
int cost_likeness(std::string_view name);

// Whether the name is one that costs often have, such as dist, time or length_m. That is too little
// to use them unasked.
bool may_name_costs(std::string_view name);

// A year, a day such as 20200131, or a Unix time.
bool is_moment(std::string_view text);

// Rewrites costs as PostgreSQL reads them, and watches for what only the whole file can settle.
class CostReader {
 public:
  explicit CostReader(bool decimal_comma) : decimal_comma_(decimal_comma) {}

  void read(Edge& edge, const Contents& contents);

  // Throws if a comma could have meant thousands.
  void conclude(std::vector<std::string>& warnings) const;

  // Nothing for a missing cost. Throws if it is no number.
  std::optional<double> parse(std::uint64_t line, std::string_view cost);

 private:
  struct Sighting {
    std::uint64_t line;
    std::string text;
  };

  // Whether the cost gives an arc.
  bool rewrite(std::uint64_t line, std::string& cost);

  bool decimal_comma_;
  std::optional<Sighting> first_point_;
  std::optional<Sighting> first_comma_;
  bool has_sure_comma_ = false;
  std::uint64_t closed_rows_ = 0;
  std::uint64_t first_closed_line_ = 0;
};

// Reads a column that is left out as if it were the cost, so that no advice to use it can fail.
class CostTrial {
 public:
  explicit CostTrial(bool decimal_comma) : reader_(decimal_comma) {}

  void see(std::uint64_t line, std::string_view value);
  bool has_number() const { return has_number_; }

  // Says that `column` was left out, and then either that `option` keeps it or why it would not.
  std::string warning(const std::string& column, const std::string& option) const;

 private:
  CostReader reader_;
  std::string fault_;
  bool has_number_ = false;
};

}  // namespace apsp2::client
