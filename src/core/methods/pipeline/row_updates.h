// The three ways in which stages lower whole rows.
#pragma once

#include "core/methods/pipeline/estimates.h"

namespace apsp2 {

// `improve_rows` holds this many rows twice.
inline constexpr size_t kRowsPerWave = 8 * kBlock;

// `relax_rows_twice` lists at most one cell in so many, at up to 36 bytes each.
inline constexpr uint64_t kCellsPerOffer = 512;

inline std::span<const Vertex> nth_batch(std::span<const Vertex> all, size_t index, size_t size) {
  return all.subspan(index * size, std::min(size, all.size() - index * size));
}

// For each vertex, arcs with a length. Link::row is the arc's far end.
using WeightedGraph = Lists<Link>;

// Lowers each owner's row to its distances in `subgraph`.
template <class Cell>
void search_rows(Estimates<Cell>& estimates, const Graph& subgraph, std::span<const Vertex> owners,
                 Distance max_depth, Workers& workers);

// Takes est(w, x) for kBlock owners w, as a line per vertex x and a column per owner, and lowers
// it.
template <class Cell>
using Improver = std::function<void(Array<Tile<Cell>>& by_vertex, unsigned thread)>;

// Hears the lines that have fallen in a wave of the sorted owners, by block.
using WaveListener = std::function<void(size_t wave, std::span<const std::vector<FallenLine>>)>;

// Lowers each owner's row to what `improve` makes of its estimates.
template <class Cell>
void improve_rows(Estimates<Cell>& estimates, std::span<const Vertex> owners, Workers& workers,
                  const Improver<Cell>& improve, const WaveListener& listener = {});

// Shortest paths from each owner w over `arcs`, with every x starting at est(w, x).
template <class Cell>
void relax_rows(Estimates<Cell>& estimates, const WeightedGraph& arcs,
                std::span<const Vertex> owners, Workers& workers,
                const WaveListener& listener = {});
// The same as two of those calls. Tells whether the first lowered any cell.
template <class Cell>
bool relax_rows_twice(Estimates<Cell>& estimates, const WeightedGraph& arcs,
                      std::span<const Vertex> owners, Workers& workers);

}  // namespace apsp2
