#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace apsp2::client {

// What the user says about a file. The rest is worked out from its first lines.
struct ReadOptions {
  std::vector<std::string> columns{};  // two names, or numbers from 1
  std::optional<char> delimiter{};
  std::optional<bool> header{};
  std::optional<std::string> comment_marks{};
  std::string encoding{};
  std::uint64_t skip_lines = 0;
  bool text_ids = false;
  bool integer_ids = false;  // 12.0 and 1e+05 become 12 and 100000, and any other text is refused

  // Each a column's name or number, or the name of an edge attribute.
  std::string cost_column{};
  std::string reverse_cost_column{};
  std::string id_column{};
  std::string direction_column{};
  std::vector<std::string> keep{};
  bool decimal_comma = false;

  std::string file_name{};  // some formats have no mark but their extension
  std::string format{};
  std::string member{};  // of an archive
  std::string sheet{};
  bool use_labels = true;
};

}  // namespace apsp2::client
