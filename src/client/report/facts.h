// Everything that a report shows, as the extension's functions give it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "client/server/catalog.h"

namespace apsp2::client {

struct Accuracy {
  std::uint64_t pairs_checked = 0;
  std::uint64_t violations = 0;
  double exact_share = 0;
  double mean_stretch = 0;
  double max_stretch = 0;
};

struct Stage {
  std::string name;
  double seconds;
  std::string detail;
};

struct HistogramRow {
  double distance;  // with costs, the lower end of a bucket
  std::uint64_t pairs;
};

struct Centrality {
  double score;  // by which the page ranks and colours: at least 0, and higher is more central
  std::uint64_t reachable;
  double harmonic;
  double closeness;
  std::uint64_t eccentricity;  // 0 with costs
};

struct MapVertex {
  std::string id;
  double x;
  double y;
  std::uint64_t degree;
  std::optional<Centrality> centrality;  // only for the result's sources
};

// Between positions in Facts::vertices.
struct Link {
  size_t from;
  size_t to;
};

struct Arc {
  Link link;
  double cost;
};

struct Facts {
  std::string result;
  std::string edges;
  std::string cost_column;
  std::string reverse_cost_column;
  std::string method;
  std::string guarantee;
  std::string size;
  std::string computed_at;
  std::uint64_t vertex_count = 0;
  std::uint64_t edge_count = 0;
  std::uint64_t source_count = 0;
  std::uint64_t component_count = 0;
  bool is_directed = false;
  bool has_costs = false;
  std::vector<HistogramRow> histogram;  // in order, of the pairs of two different vertices
  double bucket_width = 1;
  Accuracy accuracy;
  std::vector<Stage> stages;
  std::vector<MapVertex> vertices;  // the most central first
  std::vector<Link> links;
  std::vector<Arc> arcs;  // enough to find a shortest route between any two; only if is_whole()
  Strings notices;

  bool is_whole() const { return vertices.size() == vertex_count && links.size() == edge_count; }
};

constexpr size_t kCentralVertices = 10;

// A graph of more than `map_vertices` is thinned out on the server.
Facts gather_facts(Database& database, const Result& result, int map_vertices);

}  // namespace apsp2::client
