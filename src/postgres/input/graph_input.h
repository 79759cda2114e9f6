#pragma once

#include "core/graph/arrangement.h"
#include "postgres/input/arc_reader.h"

namespace apsp2::pg {

// A graph as it was read. It has a network if the call gave direction, costs or edge ids.
struct GivenGraph {
  Graph shape;
  std::shared_ptr<const Network> network;
  std::shared_ptr<RowCounts> row_counts{};

  uint64_t edge_count() const { return network ? network->edge_count() : shape.edge_count(); }
};

// Calls no PostgreSQL function.
Arrangement arranged(GivenGraph graph, std::span<const uint8_t> is_source, Workers& workers);

// The edges, vertices and sources that a call names. They are checked at once, and read later.
class GraphInput : Pinned {
 public:
  explicit GraphInput(const Options& options);

  const RowSource& edge_source() const { return edge_source_; }
  const std::string& source_column() const { return edge_source_.columns()[ends_.source].name; }
  const std::string& target_column() const { return edge_source_.columns()[ends_.target].name; }
  bool reads_temporary_table() const {
    return edge_source_.reads_temporary_table() ||
           (vertices_ && vertices_->rows.reads_temporary_table()) ||
           (sources_ && sources_->rows.reads_temporary_table());
  }

  // The ends, then the costs and the edge's id.
  std::vector<RowSource::Wanted> edge_columns() const;

  // The graph is to come with its row counts.
  void count_rows() { counts_rows_ = true; }
  // Reads all three with the active snapshot. `on_rows` hears the count so far.
  void read(uint64_t memory_limit, const std::function<void(uint64_t)>& on_rows);
  // The notices for before and after reading.
  void mention_columns() const { mention_unused_columns(options_, edge_source_, ends_); }
  void mention_rows() const;

  const IdType& id_type() const { return id_type_; }
  const IdTable& ids() const { return ids_; }
  uint64_t row_count() const { return rows_; }
  // Empty if every vertex is one.
  std::span<const uint8_t> is_source() const { return is_source_; }
  // The most memory that reading and `take_graph` hold.
  uint64_t peak_bytes() const { return peak_bytes_; }

  // Calls no PostgreSQL function.
  GivenGraph take_graph(Workers& workers);
  // For the CostsOutOfRange that `take_graph` may throw.
  Error costs_out_of_range() const { return arcs_->costs_out_of_range(); }

 private:
  struct VertexList {
    RowSource rows;
    size_t column;
  };

  static std::optional<VertexList> open_list(const char* argument, const OptionalText& text);
  void read_edges(uint64_t memory_limit, const std::function<void(uint64_t)>& on_rows);
  void read_list(const VertexList& list, uint64_t memory_limit, bool are_sources);
  void count_end(Vertex number);
  void check_size(uint64_t memory_limit);
  void check_id_lengths() const;
  void keep_shard(int32 shard, int32 shards);

  const Options& options_;
  RowSource edge_source_;
  Ends ends_;
  IdType id_type_;
  std::optional<VertexList> vertices_;
  std::optional<VertexList> sources_;
  IdTable ids_;
  // The rows go to one of these.
  Array<Edge> edges_;
  std::unique_ptr<ArcReader> arcs_;
  Array<Vertex> final_number_;
  std::vector<uint8_t> is_source_;
  bool counts_rows_ = false;
  Array<uint32_t> end_counts_;
  uint64_t rows_ = 0;
  uint64_t one_null_ = 0;
  uint64_t both_null_ = 0;
  uint64_t peak_bytes_ = 0;
};

}  // namespace apsp2::pg
