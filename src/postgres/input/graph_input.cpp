#include "postgres/input/graph_input.h"

#include "core/methods/compute.h"
#include "postgres/input/listed_ids.h"

namespace apsp2::pg {
namespace {

constexpr size_t kBatchRows = 512;

}  // namespace

Arrangement arranged(GivenGraph graph, std::span<const uint8_t> is_source, Workers& workers) {
  const GivenGraph given = std::move(graph);
  Arrangement arrangement = given.network ? arrange(given.network, is_source, workers)
                                          : arrange(given.shape, is_source, workers);
  arrangement.row_counts = given.row_counts;
  return arrangement;
}

GraphInput::GraphInput(const Options& options)
    : options_(options),
      edge_source_("edges", options.edges),
      ends_(choose_ends(edge_source_, options.source_column, options.target_column)),
      id_type_(common_id_type(edge_source_.columns()[ends_.source].type,
                              edge_source_.columns()[ends_.target].type)),
      vertices_(open_list("vertices", options.vertices)),
      sources_(open_list("sources", options.sources)),
      ids_(id_type_.type) {
  if (options.arc_kind() == ArcKind{} || Network::needs_only_ends(options.arc_kind())) return;
  arcs_ = std::make_unique<ArcReader>(options, edge_source_, id_type_.type);
}

std::optional<GraphInput::VertexList> GraphInput::open_list(const char* argument,
                                                            const OptionalText& text) {
  if (!text) return std::nullopt;
  RowSource rows(argument, *text);
  const size_t column = choose_id_column(rows);
  return VertexList{std::move(rows), column};
}

std::vector<RowSource::Wanted> GraphInput::edge_columns() const {
  std::vector<RowSource::Wanted> columns{{ends_.source, id_type_.type},
                                         {ends_.target, id_type_.type}};
  if (arcs_) columns.insert(columns.end(), arcs_->columns().begin(), arcs_->columns().end());
  return columns;
}

void GraphInput::mention_rows() const {
  if (one_null_ > 0) {
    notice(counted(one_null_, "row has", "rows have") + " a NULL end",
           "The other end is a vertex, and the row adds no edge.");
  }
  if (both_null_ > 0)
    notice(counted(both_null_, "row has", "rows have") + " two NULL ends",
           "Such a row is skipped.");
  if (arcs_) arcs_->mention_closed_rows();
}

void GraphInput::count_end(Vertex number) {
  if (!counts_rows_) return;
  if (number >= end_counts_.size()) end_counts_.resize(2 * size_t{number} + 1, 0);
  ++end_counts_[number];
}

void GraphInput::check_size(uint64_t memory_limit) {
  constexpr uint64_t kBytesPerEdge = 16;
  constexpr uint64_t kBytesPerId = 96;
  peak_bytes_ = edges_.size() * kBytesPerEdge + ids_.size() * kBytesPerId + ids_.stored_bytes();
  if (const ArcKind kind = options_.arc_kind(); kind != ArcKind{}) {
    const uint64_t arcs = arcs_ ? arcs_->size() : 0;
    peak_bytes_ +=
        arcs * 2 * sizeof(Arc) + Network::peak_bytes(ids_.size(), arcs + edges_.size(), kind);
  }
  if (counts_rows_) {
    // Any row may be a repeated one.
    peak_bytes_ += (arcs_ ? arcs_->size() : edges_.size() / 2) * sizeof(RepeatedArc) +
                   3 * sizeof(uint32_t) * ids_.size();
  }
  const auto so_far = [&] {
    return "The first " + counted(rows_, "row", "rows") + " of edges and " +
           counted(ids_.size(), "vertex", "vertices");
  };
  if (peak_bytes_ > memory_limit) {
    throw Error{ERRCODE_CONFIGURATION_LIMIT_EXCEEDED,
                "reading the graph would pass apsp2.max_memory",
                so_far() + " need " + pretty_size(peak_bytes_) + ", and the limit is " +
                    pretty_size(memory_limit) + '.',
                "Raise apsp2.max_memory, or pass a query that selects fewer edges."};
  }
  if (ids_.size() > kMaxVertices) {
    throw Error{ERRCODE_PROGRAM_LIMIT_EXCEEDED, "the graph has too many vertices",
                so_far() + sentence(" pass the limit of ", kMaxVertices, " vertices."),
                "Pass a query that selects a part of the graph."};
  }
}

// An index entry holds a third of a page, and that of a table of rows holds two ids.
void GraphInput::check_id_lengths() const {
  constexpr size_t kMostEntryBytes = BLCKSZ / 3 - 130;
  const size_t most = options_.stores_rows() ? kMostEntryBytes / 2 : kMostEntryBytes;
  const std::optional<size_t> size = ids_.find_longer_than(most);
  if (!size) return;
  throw Error{ERRCODE_PROGRAM_LIMIT_EXCEEDED, "an id is too long for an index",
              sentence("It takes ", *size, " bytes when compressed, and the limit is ", most, '.'),
              "Pass a query that gives shorter ids, such as md5(id)."};
}

void GraphInput::read_edges(uint64_t memory_limit, const std::function<void(uint64_t)>& on_rows) {
  // Ids by value wait for a batch, so that their cache misses overlap.
  std::vector<std::pair<Datum, Datum>> waiting;
  std::vector<Edge> batch;
  const auto end_batch = [&] {
    for (const auto& [from, to] : waiting) batch.push_back({ids_.number(from), ids_.number(to)});
    for (const Edge& edge : batch) {
      count_end(edge.from);
      count_end(edge.to);
    }
    if (arcs_) {
      arcs_->number_ends(batch);
    } else {
      edges_.insert(edges_.end(), batch.begin(), batch.end());
    }
    waiting.clear();
    batch.clear();
    check_size(memory_limit);
    on_rows(rows_);
  };
  const auto add_row = [&](const Datum* ends, const bool* nulls) {
    if (nulls[0] && nulls[1]) {
      ++both_null_;
    } else if (nulls[0] || nulls[1]) {
      ++one_null_;
      count_end(ids_.number(ends[nulls[0] ? 1 : 0]));
    } else if (ids_.is_by_value()) {
      ids_.prefetch(ends[0]);
      ids_.prefetch(ends[1]);
      waiting.emplace_back(ends[0], ends[1]);
      if (arcs_) arcs_->add(rows_ + 1, ends[0], ends[1], ends + 2, nulls + 2);
    } else {
      const Edge edge = batch.emplace_back(Edge{ids_.number(ends[0]), ids_.number(ends[1])});
      if (arcs_) arcs_->add(rows_ + 1, ids_[edge.from], ids_[edge.to], ends + 2, nulls + 2);
    }
    if (++rows_ % kBatchRows == 0 || ids_.stored_bytes() > memory_limit) end_batch();
  };
  edge_source_.read(edge_columns(), add_row);
  end_batch();
}

void GraphInput::read_list(const VertexList& list, uint64_t memory_limit, bool are_sources) {
  const IdType& given = list.rows.columns()[list.column].type;
  const ListedIds listed_ids(given, id_type_, list.rows.argument());
  const Arena scratch;
  list.rows.read({{list.column, given.type}}, [&](const Datum* values, const bool* nulls) {
    if (nulls[0]) return;
    scratch.reset();
    const auto in_scratch = scratch.use();
    const Datum id = listed_ids.admit(values[0], id_type_);
    const Vertex number = ids_.number(id);
    check_size(memory_limit);
    if (!are_sources) return;
    if (number >= is_source_.size()) is_source_.resize(number + 1);
    is_source_[number] = 1;
  });
}

// The same test as that of a table partitioned by hash, so that a coordinator can prune.
void GraphInput::keep_shard(int32 shard, int32 shards) {
  TypeCacheEntry* type = call(lookup_type_cache, id_type_.type, TYPECACHE_HASH_EXTENDED_PROC_FINFO);
  if (type->hash_extended_proc == InvalidOid) {
    throw Error{ERRCODE_UNDEFINED_FUNCTION,
                sentence("ids of type ", call(format_type_be, id_type_.type), " cannot be sharded"),
                "That type has no hash function.", "Pass a query that casts the ids to text."};
  }
  if (!sources_) is_source_.assign(ids_.size(), 1);
  call([&] {
    for (Vertex v = 0; v < ids_.size(); ++v) {
      CHECK_FOR_INTERRUPTS();
      const Datum hash = FunctionCall2Coll(&type->hash_extended_proc_finfo, id_type_.collation,
                                           ids_[v], UInt64GetDatum(HASH_PARTITION_SEED));
      if (hash_combine64(0, DatumGetUInt64(hash)) % shards != static_cast<uint64>(shard)) {
        is_source_[v] = 0;
      }
    }
  });
}

void GraphInput::read(uint64_t memory_limit, const std::function<void(uint64_t)>& on_rows) {
  read_edges(memory_limit, on_rows);
  if (vertices_) read_list(*vertices_, memory_limit, false);
  if (sources_) read_list(*sources_, memory_limit, true);
  final_number_ = ids_.sort(id_type_);
  check_id_lengths();
  if (sources_) {
    const std::vector<uint8_t> as_read =
        std::exchange(is_source_, std::vector<uint8_t>(ids_.size()));
    for (size_t v = 0; v < as_read.size(); ++v) is_source_[final_number_[v]] |= as_read[v];
  }
  if (options_.shard && options_.shards) keep_shard(*options_.shard, *options_.shards);
}

GivenGraph GraphInput::take_graph(Workers& workers) {
  const Array<Vertex> number = std::move(final_number_);
  const ArcKind kind = options_.arc_kind();
  const auto graph_of = [&]<class Row>(Array<Row> rows) {
    workers.for_each_item(rows.size(), [&](size_t i, unsigned) {
      rows[i].from = number[rows[i].from];
      rows[i].to = number[rows[i].to];
    });
    GivenGraph graph;
    if constexpr (std::is_same_v<Row, Arc>) {
      graph.network = std::make_shared<const Network>(ids_.size(), rows, kind, workers);
    } else if (kind.is_directed) {
      graph.network = std::make_shared<const Network>(ids_.size(), rows, workers);
    } else {
      graph.shape = Graph::from_edges(ids_.size(), rows, workers);
    }
    if (graph.network) graph.shape = graph.network->shape();
    if (!counts_rows_) return graph;
    graph.row_counts = std::make_shared<RowCounts>(RowCounts{Array<uint32_t>(ids_.size(), 0), {}});
    for (size_t v = 0; v < number.size(); ++v) graph.row_counts->ends[number[v]] += end_counts_[v];
    graph.row_counts->template find_repeated<Row>(graph.shape, rows, kind.is_directed, workers);
    return graph;
  };
  return arcs_ ? graph_of(arcs_->take()) : graph_of(std::move(edges_));
}

}  // namespace apsp2::pg
