#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "client/input/table/structure.h"

namespace apsp2::client {

// Watches the rows go by for ambiguities that only the whole file can settle.
class Audit {
 public:
  struct Sighting {
    std::uint64_t line;
    std::string text;
  };

  Audit(const Structure& structure, const ReadOptions& options)
      : structure_(structure), options_(options) {}

  void see_comment(const Record& comment);
  void see_edge(const Record& row);

  // Throws if the file could mean another graph than the one that was read.
  void conclude() const;

  // Whether an id so far was no integer, not even a damaged or missing one.
  bool has_true_text() const { return has_true_text_; }

 private:
  void see_id(std::uint64_t line, const std::string& id);

  const Structure& structure_;
  const ReadOptions& options_;
  std::optional<Sighting> first_text_id_;
  std::optional<Sighting> first_lost_integer_;  // which --integer-ids would refuse
  std::optional<Sighting> first_edge_like_comment_;
  std::optional<Sighting> closing_total_;
  std::optional<Sighting> first_source_;
  bool all_are_punctuated_ = true;
  bool has_true_text_ = false;
  bool first_row_recurs_ = false;
  std::uint64_t edges_ = 0;
};

}  // namespace apsp2::client
