// Which two columns are an edge's ends.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "client/input/record_reader.h"

namespace apsp2::client {

// Counted from 0.
using Ends = std::array<size_t, 2>;

// Finds a pair such as source and target, which only a header would hold.
std::optional<Ends> find_usual_names(const std::vector<std::string>& names);

// Finds a pair such as node1 and node2, which could also be ids.
std::optional<Ends> find_numbered_names(const std::vector<std::string>& names);

// Whether `row` holds the names among `wanted`, of which there must be one.
bool has_wanted_names(const Record& row, const std::vector<std::string>& wanted);
bool wants_names(const std::vector<std::string>& wanted);

// `names` are the columns' names, should the table turn out to have any.
Ends choose_ends(const std::vector<std::string>& wanted, const std::vector<std::string>& names,
                 std::span<const Record> rows, size_t width);

}  // namespace apsp2::client
