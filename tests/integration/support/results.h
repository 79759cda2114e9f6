// Small graphs, and ways to look at their results. Names are SQL, quoted where they need to be.
#pragma once

#include "support/connection.h"

namespace apsp2::test {

template <class... Parts>
std::string joined(const Parts&... parts) {
  std::string text;
  ((text += parts), ...);
  return text;
}

// The edges 1-2, 2-3 and so on, so that the true distance of a and b is |a - b|.
void create_path(Connection& connection, const std::string& table, int vertices);
// A ring of the vertices from 1, each with one more edge to somewhere far.
void create_tangle(Connection& connection, const std::string& table, int vertices);

// Calls apsp2_compute(arguments), and gives the result's name.
std::string compute(Connection& connection, const std::string& arguments,
                    const Strings& parameters = {});

// The pairs with source < target, as "1-2:1 1-3:2 2-3:1".
std::string pairs_of(Connection& connection, const std::string& result);

enum class Release : std::uint8_t { kFirst, kSecond, kCurrent };

// A query of the result itself, and one for each function that reads it. 1 and 3 serve as ids.
Strings reading_queries(const Connection& connection, const std::string& result,
                        Release release = Release::kCurrent);
// What all of those give.
Rows read_every_way(Connection& connection, const std::string& result,
                    Release release = Release::kCurrent);

// The tables and views that were made in this database, those of extensions aside.
Strings relations(Connection& connection);

// Arguments of apsp2_compute that give each way of storing distances, on a graph of 300 vertices.
inline const Strings kLayouts = {"method => 'pipeline'", "max_distance => 1", "method => 'oracle'",
                                 "storage => 'rows', sources => 'VALUES (1), (2), (3)'"};

}  // namespace apsp2::test
