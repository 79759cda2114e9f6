// Everything that a report shows, as the extension's functions give it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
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
  std::uint64_t distance;
  std::uint64_t pairs;
};

struct Centrality {
  double harmonic;
  double closeness;
  std::uint64_t eccentricity;
};

struct MapVertex {
  std::string id;
  double x;
  double y;
  std::uint64_t degree;
  std::optional<Centrality> centrality;  // only for the result's sources
};

struct Facts {
  std::string result;
  std::string edges;
  std::string method;
  std::string guarantee;
  std::string size;
  std::string computed_at;
  std::uint64_t vertex_count = 0;
  std::uint64_t edge_count = 0;
  std::uint64_t component_count = 0;
  std::vector<HistogramRow> histogram;
  Accuracy accuracy;
  std::vector<Stage> stages;
  std::vector<MapVertex> vertices;               // the most central first
  std::vector<std::pair<size_t, size_t>> links;  // positions in `vertices`
  Strings notices;
};

constexpr size_t kCentralVertices = 10;

// A graph of more than `map_vertices` is thinned out on the server.
Facts gather_facts(Database& database, const Result& result, int map_vertices);

}  // namespace apsp2::client
