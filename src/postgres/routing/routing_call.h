#pragma once

#include "core/routing/ruled_graph.h"
#include "postgres/bridge/arguments.h"
#include "postgres/compute/engine.h"
#include "postgres/functions/result_call.h"

namespace apsp2::pg {

// What the functions that plan routes have in common. `graph` comes after all the arguments have
// been read, since a user's query may itself read the result.
class RoutingCall : public ResultCall {
 public:
  explicit RoutingCall(FunctionCallInfo fcinfo);

  // Takes avoid_edges, avoid_vertices, restrictions if the function has them, and max_cost.
  enum class Restrictions : uint8_t { kTaken, kNotTaken };
  void read_rules(Arguments& arguments, Restrictions restrictions);
  bool has_restrictions() const { return !rules_.restrictions.empty(); }

  // Of an array's ids, in order, without those that are NULL or no vertex.
  std::vector<Vertex> positions(Datum array);
  std::vector<Vertex> distinct_positions(Datum array);
  // Gives each of the ids its position, or kNoVertex.
  std::vector<Vertex> positions(const IdTable& ids, Oid type);
  VertexTable::Finder& finder() { return finder_; }
  // For the arguments, until the call ends.
  MemoryClaim& claim() { return claim_; }

  bool has_edge_ids() const { return (*this)->graph().metric().has_edge_ids; }
  Field edge_field(int64_t edge) const {
    return has_edge_ids() ? Field(Int64GetDatum(edge)) : std::nullopt;
  }
  void require_edge_ids(const char* argument) const;
  // Release 1.1.0 kept only the cheapest of parallel edges, even where they had ids.
  void require_parallel_edges(const char* argument) const;
  void mention_lost_parallel_edges() const;

  // Only once. `finer_digits` is as for RuledGraph.
  RuledGraph& graph(int32_t finer_digits = 0);
  Threads threads();

 private:
  std::optional<Vertex> position_of(Datum id, const IdConverter& converter);
  IdConverter converter_from(Oid type) const;
  bool has_lost_parallel_edges() const;

  Oid relation_;
  VertexTable::Finder finder_;
  MemoryClaim claim_;
  std::optional<Arena> converted_;
  Rules rules_;
  std::optional<RuledGraph> graph_;
  std::optional<Engine> engine_;
};

}  // namespace apsp2::pg
