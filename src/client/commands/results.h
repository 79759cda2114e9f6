// The short commands on stored results.
#pragma once

#include <cstdint>
#include <string>

#include "client/server/database.h"

namespace apsp2::client {

struct PairOptions {
  std::string result;
  std::string source;
  std::string target;
};

struct RouteOptions : PairOptions {
  int routes = 1;  // Of the tied ones.
  int alternatives = 0;
  // Each of these two is a vertex, or else several with commas between.
  Strings via;
  Strings avoid;
  std::vector<int64_t> avoid_edges;

  bool needs_planning() const {
    return alternatives > 0 || !via.empty() || !avoid.empty() || !avoid_edges.empty();
  }
};

void print_distance(const Address& address, const PairOptions& options);
void print_route(const Address& address, const RouteOptions& options);
void list_results(const Address& address);

// All of them, or none.
void drop_results(const Address& address, const Strings& names);

}  // namespace apsp2::client
