// Real graphs, from the folder that APSP2_GRAPHS names or ../shared/graphs beside the checkout.
#pragma once

#include <string>

#include "support/families.h"

namespace apsp2::test {

struct Facts {
  uint64_t vertices;
  uint64_t edges;
  uint64_t components;
  uint64_t pairs;
  uint64_t distance_sum;
  uint64_t diameter;
};

bool has_shared_graphs();
EdgeList shared_graph(const std::string& name);
Facts shared_facts(const std::string& name);

}  // namespace apsp2::test
