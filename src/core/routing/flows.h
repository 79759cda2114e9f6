// One source's share of the loads, by Brandes's method: a search lists the ways on the shortest
// routes, one pass along them counts the routes, and one pass back carries the amounts.
#pragma once

#include "core/analysis/free_arcs.h"
#include "core/routing/edge_load.h"
#include "core/routing/way_search.h"

namespace apsp2 {

// What the threads share.
class FlowGraph {
 public:
  FlowGraph(RuledGraph& graph, const WayLists& all_ways, bool has_trips, unsigned threads);

  const WayLists& lists;
  const Length limit;
  const bool counts_hops;
  // For hops: the heads alone, which are far quicker to go through. A closed way is a loop here.
  Lists<Vertex> heads;
  // For costs. With trips, the ways are also followed back from their targets.
  std::optional<SearchedWays> searched;
  std::optional<LoadedWays> reversed;
  std::optional<FreeGroups> groups;  // If a way is free.

 private:
  MemoryClaim claim_;
};

// One thread's work.
class Flows {
 public:
  Flows(const FlowGraph& graph, const Workers& workers);

  // Adds to the load of each way. Without trips, every other vertex takes an amount of 1.
  void add(Vertex source, std::optional<std::span<const Trip>> trips, std::span<double> loads);

 private:
  void trace_hops(Vertex source);
  void trace_costs(const SearchedWays& ways, Vertex source, std::span<const Trip> trips);
  template <class Search, class L>
  void keep_what_leads_to(std::span<const Trip> trips, const WayLists& reversed,
                          const Search& search, L radius);
  template <class Ways, class Search, class L>
  void list_tight_ways(const Ways& lists, const Search& search, L radius);
  void count_routes(const RouteGraph& routes);
  // The share of the routes to `head` that come by one way from `tail`.
  double share(Vertex tail, Vertex head) const;
  void carry_back(const RouteGraph& routes, std::span<double> loads);
  void load_free_routes(const FreeGroups& groups, const RouteGraph& routes,
                        std::span<double> loads);
  void sum_up_trees(const FreeGroups& groups, const RouteGraph& routes);

  const FlowGraph& graph_;
  const Workers& workers_;
  RouteGraph traced_;
  Array<uint64_t> traced_ways_;  // The index of the way to each of its heads.
  std::vector<Vertex> queue_;
  std::vector<uint8_t> is_kept_;
  Array<Distance> hops_;
  std::optional<WaySearch> search_;
  std::optional<FreeRoutes> free_routes_;
  std::vector<Vertex> place_of_;
  Array<double> counts_;
  bool counts_are_logarithms_ = false;
  Array<double> amounts_;  // What ends at each node, and then also what passes it.
  // For each entry of a tree of free ways, and the branch below it.
  struct Branch {
    double entering_share;
    double leaving_amount;
  };
  std::vector<Branch> branches_;
};

}  // namespace apsp2
