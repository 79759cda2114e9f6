#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "client/input/bytes/spool.h"

namespace apsp2::client {

// An empty cost, id or kept value is NULL.
struct Edge {
  std::uint64_t line = 0;
  std::string source{};
  std::string target{};
  std::string cost{};
  std::string reverse_cost{};
  std::string id{};
  std::vector<std::string> kept{};
};

void put_edge(const Edge& edge, Spool& spool);
bool take_edge(Spool& spool, Edge& edge);

enum class Direction { kUnstated, kUndirected, kDirected };

// What a file says about its graph. All but the direction is known before the first edge is read.
struct Contents {
  bool has_cost = false;
  bool has_reverse_cost = false;
  bool has_id = false;
  std::vector<std::string> kept;  // the names that the file gives the kept values
  Direction direction = Direction::kUnstated;
  std::optional<std::uint64_t> declared_vertices;
};

// The edges of a file in one format, with their values as written.
class EdgeSource {
 public:
  virtual ~EdgeSource() = default;

  virtual bool next(Edge& edge) = 0;

  // How the file was understood, once it has been read.
  virtual std::string description() const = 0;

  const Contents& contents() const { return contents_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 protected:
  Contents contents_;
  std::vector<std::string> warnings_;
};

}  // namespace apsp2::client
