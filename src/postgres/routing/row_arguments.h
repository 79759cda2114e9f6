// The arguments that are a table or a query. Each reader adds the memory that it takes to a claim.
#pragma once

#include "core/routing/edge_load.h"
#include "core/routing/points.h"
#include "postgres/routing/given_rows.h"
#include "postgres/routing/routing_call.h"

namespace apsp2::pg {

std::vector<Restriction> read_restrictions(const std::string& text, MemoryClaim& claim);

class GivenCarry {
 public:
  GivenCarry(const std::string& text, MemoryClaim& claim);

  const Carry& carry() const { return carry_; }
  Error lacks(const NothingToCarry& missing) const;

 private:
  GivenRows rows_;
  Carry carry_;
};

// In the order of their ids, which settles ties.
class GivenPoints {
 public:
  GivenPoints(const char* argument, const std::string& text, MemoryClaim& claim);

  std::vector<Point> points() const;
  int64 id(size_t index) const { return named_[index].id; }
  Error stray(size_t index, bool has_several_edges) const;

 private:
  struct Named {
    int64 id;
    uint64_t row;
    Point point;
  };

  GivenRows rows_;
  std::vector<Named> named_;
};

// Without the trips that have an end which is NULL or no vertex.
std::vector<Trip> read_demand(const std::string& text, RoutingCall& result);

}  // namespace apsp2::pg
