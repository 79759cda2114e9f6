// Runs the engine as the extension does, into memory.
#pragma once

#include <string>

#include "core/methods/compute.h"
#include "core/methods/table/table.h"
#include "support/memory_store.h"
#include "support/networks.h"
#include "support/plain_search.h"

namespace apsp2::test {

struct Options {
  Request request{};
  std::vector<uint8_t> is_source{};  // Empty for all.
  unsigned threads = 2;
  bool samples_summaries = false;
  std::function<void(Plan&)> adjust{};
};

// Those that take an undirected graph without costs.
std::vector<const Method*> hop_methods();

// `pipeline` with its passes, where it would otherwise complete.
inline Request passes(Request request = {}) {
  request.method = kPipeline;
  request.completes = Completes::kNever;
  return request;
}

// Marks about one vertex in `spacing`.
std::vector<uint8_t> random_sources(Vertex size, uint32_t spacing, uint64_t seed);

struct Prepared {
  Arrangement arrangement;
  Plan plan;
};

Prepared prepare(const EdgeList& graph, const Options& options, Workers& workers);
Prepared prepare(const ArcList& graph, const Options& options, Workers& workers);

inline Distance hops_in(Value value) {
  return std::min<Value>(value, kUnreachable);
}

class Result {
 public:
  Result(const EdgeList& graph, const Options& options);
  // Without a method, the options get the exact one.
  Result(const ArcList& graph, const Options& options = {});
  Result(const EdgeList& graph, const Method* method) : Result(graph, Options{{method}}) {}

  const Options& options() const { return options_; }
  const Arrangement& arrangement() const { return arrangement_; }
  MemoryStore& store() { return store_; }
  StoredResult& stored() { return *stored_; }
  Distances& distances() { return stored_->distances(); }
  const Layout* layout() const { return &stored_->layout(); }
  bool is_exact() const { return is_exact_; }
  std::string detail(Stage stage) const;
  double fraction_done() const { return log_.fraction(); }

  // From here on, vertices go by their numbers in the edge list.
  bool is_source(Vertex v) const {
    return options_.is_source.empty() || options_.is_source[v] != 0;
  }
  Vertex position(Vertex v) const { return positions_[v]; }
  Distance between(Vertex s, Vertex t) {
    return hops_in(distances().between(position(s), position(t)));
  }
  Row row(Vertex source);
  Matrix all_rows();
  Vertex vertex_at(Vertex position) const { return arrangement_.vertex_at[position]; }
  Cost cost(Vertex s, Vertex t) {
    return cost_in(stored_->metric(), distances().between(position(s), position(t)));
  }

 private:
  void compute_from(Prepared prepared, Workers& workers);

  Options options_;
  Arrangement arrangement_;
  std::vector<Vertex> positions_;
  StageLog log_;
  bool is_exact_ = false;
  MemoryStore store_;
  std::optional<StoredResult> stored_;
};

// Whether a method may give `reported` for a true distance, with kUnreachable for no row.
bool keeps_promise(const Request& request, Distance truth, Distance reported);

// Describes the first of the source's pairs that breaks the promise, or is not exact where it must
// be. Empty if there is none.
std::string first_fault(Result& result, Vertex source, const Row& truth);
// The same over all pairs, which must also agree in both directions.
std::string first_fault(Result& result, const Matrix& truth);

}  // namespace apsp2::test
