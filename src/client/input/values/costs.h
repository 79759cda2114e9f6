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

// Whether a cost may be written so. One that is missing may.
bool is_readable_cost(std::string_view text);

// A year, a day such as 20200131, or a Unix time.
bool is_moment(std::string_view text);

// Rewrites costs as PostgreSQL reads them, and watches for what only the whole file can settle.
class CostReader {
 public:
  explicit CostReader(bool decimal_comma) : decimal_comma_(decimal_comma) {}

  void read(Edge& edge, const Contents& contents);

  // Throws if a comma could have meant thousands.
  void conclude(std::vector<std::string>& warnings) const;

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

}  // namespace apsp2::client
