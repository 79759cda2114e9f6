#pragma once

#include <string>
#include <string_view>

namespace apsp2::client {

// Finds the SQL type that holds every value of a column that --keep names.
class KeptType {
 public:
  explicit KeptType(bool decimal_comma) : decimal_comma_(decimal_comma) {}

  void see(std::string_view value);

  // "text" if no other does.
  std::string name() const;

  // Turns a column of these values from text into that type. NA and the like become NULL.
  std::string conversion(const std::string& quoted_column) const;

 private:
  bool decimal_comma_;
  unsigned possible_ = ~0U;  // a bit for each type
  bool has_values_ = false;
};

}  // namespace apsp2::client
