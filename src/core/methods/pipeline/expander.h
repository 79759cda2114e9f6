#pragma once

#include "core/methods/pipeline/estimates.h"
#include "core/methods/pipeline/scaled_product.h"

namespace apsp2 {

// Works out the estimates from up to kBlock sources, a tile at a time. One for each thread.
template <class Cell>
class Expander {
 public:
  explicit Expander(const Estimates<Cell>& estimates);

  void select(std::span<const Vertex> sources);
  // The sources are the vertices of `band`, and only blocks from `first_block` on are asked for.
  void select_band(uint32_t band, uint32_t first_block);

  // A line per source. Columns past the last vertex are infinite.
  void expand(uint32_t block, Tile<Cell>& out);
  // The same with a line per target. Spare columns are like the last source's.
  void expand_turned(uint32_t block, Tile<Cell>& out);

 private:
  struct ExplicitPair {
    uint32_t block;
    uint16_t cell;
    Cell distance;
  };

  void prepare(std::span<const Vertex> sources, uint32_t first_block);
  void through_targets(uint32_t block, bool keep, Tile<Cell>& out) const;
  void through_sources(uint32_t block, bool keep, Tile<Cell>& out);
  void gather_links(std::span<const Vertex> sources);
  void gather_explicit_pairs(std::span<const Vertex> sources, Vertex first_target);

  const Estimates<Cell>& estimates_;
  uint32_t lines_ = 0;
  // The sources' columns in every row.
  typename Estimates<Cell>::Panel source_panel_;
  Array<Tile<Cell>> gathered_;
  Lists<Link> links_;
  Array<ExplicitPair> found_;
  Array<ExplicitPair> explicit_pairs_;
  std::vector<uint64_t> explicit_ends_;
  Array<Cell> shortest_;
  Array<Vertex> targets_;
  std::vector<ScaledProduct<Cell>> scaled_products_;
};

}  // namespace apsp2
