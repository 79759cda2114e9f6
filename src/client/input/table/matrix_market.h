#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "client/input/bytes/line_reader.h"
#include "client/input/table/structure.h"
#include "client/input/values/edge.h"

namespace apsp2::client {

// A Matrix Market file declares its size, so its entries can be checked.
class MatrixMarket {
 public:
  // Consumes the banner and the size line if the file starts with them.
  static std::optional<MatrixMarket> read_preamble(LineReader& lines);

  Structure structure() const;
  Direction direction() const { return direction_; }
  bool has_two_sides() const { return sizes_[0] != sizes_[1]; }
  // Each entry stands for a mirrored one of the other sign too.
  bool is_skew() const { return is_skew_; }
  void check_index(std::uint64_t line, size_t side, const std::string& index) const;
  void check_entry_count(std::uint64_t found) const;

 private:
  size_t width_ = 0;
  bool is_skew_ = false;
  Direction direction_ = Direction::kUndirected;
  std::uint64_t size_line_ = 0;
  std::array<std::int64_t, 2> sizes_{};  // of the rows and the columns
  std::uint64_t entries_ = 0;
};

}  // namespace apsp2::client
