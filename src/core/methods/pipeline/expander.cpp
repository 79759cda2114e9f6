// A tile of estimates is two min-plus products, through the targets' links and through the
// sources', lowered by the scaled products and by the few pairs that edges and balls give outright.
#include "core/methods/pipeline/expander.h"

#include "core/kernels/packing.h"

namespace apsp2 {
namespace {

// For column i to be that of sources[i], or of the last. Also lists the block of each pick's tile.
template <class Cell>
std::vector<ColumnPick> picks_for(std::span<const Vertex> sources, std::vector<uint32_t>& blocks) {
  constexpr Vertex kPerPiece = ColumnPick::kBytes / sizeof(Cell);
  std::vector<ColumnPick> picks;
  Vertex piece = kNoVertex;
  for (size_t i = 0, filled = 0; i < kBlock; ++i) {
    const Vertex source = sources[std::min(i, sources.size() - 1)];
    if (std::exchange(piece, source / kPerPiece) != source / kPerPiece ||
        filled == ColumnPick::kBytes) {
      if (blocks.empty() || blocks.back() != source / kBlock) blocks.push_back(source / kBlock);
      picks.push_back({{},
                       static_cast<uint32_t>(blocks.size() - 1),
                       static_cast<uint16_t>(piece * kPerPiece % kBlock * sizeof(Cell)),
                       static_cast<uint16_t>(i * sizeof(Cell))});
      filled = 0;
    }
    for (size_t byte = 0; byte < sizeof(Cell); ++byte)
      picks.back().bytes[filled++] = source % kPerPiece * sizeof(Cell) + byte;
  }
  return picks;
}

}  // namespace

template <class Cell>
Expander<Cell>::Expander(const Estimates<Cell>& estimates)
    : estimates_(estimates),
      shortest_(estimates.graph().size(), kInfinity<Cell>),
      targets_(estimates.graph().size() + 1) {}

template <class Cell>
void Expander<Cell>::select(std::span<const Vertex> sources) {
  const size_t strips = block_count(estimates_.row_count());
  // One more takes what the last pick spills.
  gathered_.resize(strips + 1);
  source_panel_.clear();
  std::vector<uint32_t> blocks;
  const std::vector<ColumnPick> picks = picks_for<Cell>(sources, blocks);
  for (size_t strip = 0; strip < strips; ++strip) {
    const Tile<Cell>* tiles[kBlock];
    for (size_t i = 0; i < blocks.size(); ++i) tiles[i] = estimates_.panel(blocks[i])[strip];
    PackingKernels<Cell>::best().pick_columns(picks, tiles, gathered_[strip]);
    source_panel_.push_back(&gathered_[strip]);
  }
  prepare(sources, 0);
}

template <class Cell>
void Expander<Cell>::select_band(uint32_t band, uint32_t first_block) {
  std::vector<Vertex> sources(block_size(estimates_.graph().size(), band));
  std::iota(sources.begin(), sources.end(), band * kBlock);
  source_panel_ = estimates_.panel(band);
  prepare(sources, first_block);
}

template <class Cell>
void Expander<Cell>::prepare(std::span<const Vertex> sources, uint32_t first_block) {
  lines_ = sources.size();
  gather_links(sources);
  gather_explicit_pairs(sources, first_block * kBlock);
  scaled_products_.clear();
  for (const Landmarks& landmarks : estimates_.landmarks) {
    if (landmarks.scaled) scaled_products_.emplace_back(landmarks.rows, source_panel_.data());
  }
}

// An exact product through landmarks is symmetric, so links on the sources' side cover it.
template <class Cell>
void Expander<Cell>::gather_links(std::span<const Vertex> sources) {
  links_.starts.resize(1);
  links_.items.clear();
  for (size_t i = 0; i < sources.size(); ++i) {
    for (const Link& link : estimates_.links()[sources[i]]) links_.add(link);
    for (const Landmarks& landmarks : estimates_.landmarks) {
      if (landmarks.scaled) continue;
      for (const uint32_t row : landmarks.rows) {
        links_.add({row, source_panel_[row / kBlock]->line(row % kBlock)[i]});
      }
    }
    links_.close();
  }
}

template <class Cell>
void Expander<Cell>::gather_explicit_pairs(std::span<const Vertex> sources, Vertex first_target) {
  const Graph& graph = estimates_.graph();
  found_.clear();
  explicit_ends_.assign(block_count(graph.size()) + 1, 0);
  Cell* const shortest = shortest_.data();
  Vertex* const targets = targets_.data();
  for (size_t line = 0; line < sources.size(); ++line) {
    const Vertex s = sources[line];
    size_t count = 0;
    const auto offer = [&](Vertex t, uint64_t length) {
      const Cell distance = to_cell<Cell>(length);
      if (t < first_target || distance >= shortest[t]) return;
      targets[count] = t;
      count += shortest[t] == kInfinity<Cell> ? 1 : 0;
      shortest[t] = distance;
    };
    offer(s, 0);
    for (const Vertex t : graph.neighbors(s)) offer(t, 1);
    if (const std::optional<BallJoin>& join = estimates_.ball_join) {
      for (const Reached& x : join->balls[s]) {
        for (const Vertex y : join->graph.neighbors(x.vertex)) {
          for (const Reached& t : join->clusters[y]) offer(t.vertex, x.distance + 1 + t.distance);
        }
      }
    }
    size_t end = found_.size();
    found_.resize(end + count);
    for (const Vertex t : std::span(targets, count)) {
      found_[end++] = {t / kBlock, static_cast<uint16_t>(line * kBlock + t % kBlock), shortest[t]};
      ++explicit_ends_[t / kBlock + 1];
      shortest[t] = kInfinity<Cell>;
    }
  }
  std::partial_sum(explicit_ends_.begin(), explicit_ends_.end(), explicit_ends_.begin());
  explicit_pairs_.resize(found_.size());
  for (const ExplicitPair& pair : found_) explicit_pairs_[explicit_ends_[pair.block]++] = pair;
}

// A line per target.
template <class Cell>
void Expander<Cell>::through_targets(uint32_t block, bool keep, Tile<Cell>& out) const {
  const uint32_t columns = block_size(estimates_.graph().size(), block);
  const Lists<Link>& all_links = estimates_.links();
  MinPlusKernels<Cell>::best().through_links(all_links.items.data(),
                                             &all_links.starts[size_t{block} * kBlock], columns,
                                             source_panel_.data(), keep, out);
  std::fill(out.line(columns), out.line(kBlock), kInfinity<Cell>);
}

// A line per source, with the products and the explicit pairs.
template <class Cell>
void Expander<Cell>::through_sources(uint32_t block, bool keep, Tile<Cell>& out) {
  const Tile<Cell>* const* target_panel = estimates_.panel(block).data();
  MinPlusKernels<Cell>::best().through_links(links_.items.data(), links_.starts.data(), lines_,
                                             target_panel, keep, out);
  if (!keep) std::fill(out.line(lines_), out.line(kBlock), kInfinity<Cell>);
  for (ScaledProduct<Cell>& product : scaled_products_) product.lower(target_panel, out);
  const uint64_t first = block == 0 ? 0 : explicit_ends_[block - 1];
  for (const ExplicitPair& pair :
       std::span(explicit_pairs_.data() + first, explicit_ends_[block] - first)) {
    out.cells[pair.cell] = std::min(out.cells[pair.cell], pair.distance);
  }
}

template <class Cell>
void Expander<Cell>::expand(uint32_t block, Tile<Cell>& out) {
  Tile<Cell> by_target;
  through_targets(block, false, by_target);
  PackingKernels<Cell>::best().transpose(by_target, out);
  through_sources(block, true, out);
}

template <class Cell>
void Expander<Cell>::expand_turned(uint32_t block, Tile<Cell>& out) {
  Tile<Cell> by_source;
  through_sources(block, false, by_source);
  // So that spare columns keep no vertex in a queue on their own.
  for (uint32_t line = lines_; line < kBlock; ++line) {
    std::copy_n(by_source.line(lines_ - 1), kBlock, by_source.line(line));
  }
  PackingKernels<Cell>::best().transpose(by_source, out);
  through_targets(block, true, out);
}

#define APSP2_INSTANTIATE(Cell) template class Expander<Cell>;
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
