// Of the shortest paths from s to t that meet a pivot, take the pivot nearest to s: it is a gate of
// s. Going on from it in the same way gives a gate of t. So the table and the gates give every pair
// but the local ones, which have no pivot on any shortest path.
//
// One search from the pivots finds the table, and its direct arrivals are the gates. A walk from
// each vertex then finds the local pairs. With direction that search goes against the arcs, and
// gives the gates that lead out. A second one, along the arcs, gives those that lead in.
#include "core/methods/pipeline/completion.h"

#include "core/layouts/tiles/tile_order.h"
#include "core/methods/pipeline/gate_search.h"
#include "core/methods/pipeline/local_walk.h"
#include "core/methods/pipeline/pivot_ranking.h"
#include "core/methods/pipeline/twins.h"

namespace apsp2 {
namespace {

constexpr double kSearchShare = 0.5;

// The direct arrivals of one search by level, from level 1, each with its pivot as the lane.
using FoundGates = Lists<Arrival>;

uint64_t memory_for(const PlannedPart& planned, uint64_t gates, unsigned threads) {
  const StoredPart& stored = planned.stored;
  const uint64_t pivots = pivot_count(stored);
  const uint64_t searches = divide_up<uint64_t>(pivots, GateSearch::kLanes);
  // A search's own lists grow by doubling, and the first one has the hubs.
  const uint64_t lists = std::min(gates, 4 * gates / searches) * 3 * sizeof(Arrival);
  const uint64_t searching =
      std::min<uint64_t>(threads, searches) * (GateSearch::memory_bytes(stored.size) + lists);
  // Without merged twins there are more, but the memory for those is then free.
  const uint64_t walked_arcs = planned.graph.is_directed() ? planned.graph.arc_count()
                                                           : Twins::most_merged_arcs(planned.graph);
  const uint64_t walking =
      gates * item_bytes(stored, kGateLists) + walked_arcs * sizeof(Vertex) +
      uint64_t{stored.size} * ((planned.graph.is_directed() ? 72 : 40) + 4 * threads);
  const uint64_t ordering = is_long(planned.part) ? likeness_memory(planned.part, threads) : 0;
  const uint64_t table =
      (pivots + kBlock) * block_count(pivots) * kBlock * cell_bytes(stored.limit);
  return uint64_t{stored.size} * 8 +
         std::max(ordering, Twins::memory_bytes(planned.graph) + table + gates * sizeof(Arrival) +
                                std::max(searching, walking));
}

// The sources of one search share more of their frontiers if they lie close together.
std::vector<Vertex> pivots_in_table_order(const Job& job) {
  const std::vector<Vertex>& pivots = pivots_of(job.plan, job.index).pivots;
  if (pivots.empty()) return job.graph.vertices();
  if (!is_long(job.part) || pivots.size() <= kMostUnorderedSources) return pivots;
  return order_by_likeness(job.graph, job.part, pivots, job.workers);
}

// Writes rows of the table while the searches go on, since the disk would otherwise be idle.
template <class Cell>
class EarlyRows {
 public:
  EarlyRows(const Job& job, PivotTable<Cell>& table, size_t searches)
      : job_(job), table_(table), is_done_(searches + 1) {}

  void after_search(size_t index, Distance greatest) {
    if (job_.graph.is_directed() || job_.plan.method->takes_one_thread(job_.part)) return;
    std::unique_lock lock(mutex_);
    is_done_[index] = true;
    is_wide_ |= !PivotTable<Cell>::may_narrow(greatest);
    if (!is_wide_ || std::exchange(is_writing_, true)) return;
    while (is_done_[written_]) {
      const uint32_t end = ++written_ * GateSearch::kLanes;
      lock.unlock();
      table_.put_filled(job_.writer, job_.stored, end);
      lock.lock();
    }
    is_writing_ = false;
  }

 private:
  const Job& job_;
  PivotTable<Cell>& table_;
  std::mutex mutex_;
  std::vector<bool> is_done_;
  uint32_t written_ = 0;
  bool is_wide_ = false;
  bool is_writing_ = false;
};

template <class Cell>
class Completion {
 public:
  explicit Completion(const Job& job)
      : job_(job),
        pivots_(pivots_in_table_order(job)),
        twins_(job.graph, index_pivots(job.part.size, pivots_), job.workers),
        graph_(twins_.merged()),
        table_(pivots_.size()) {
    for (Vertex& pivot : pivots_) pivot = twins_.group_of(pivot);
    pivot_at_ = index_pivots(graph_.size(), pivots_);
  }

  std::string run() {
    gather_gates(search_from_pivots(kBackward), gates_[kSource]);
    if (is_directed()) gather_gates(search_from_pivots(kForward), gates_[kTarget]);
    in_gates().copy_first(graph_.size(), job_.workers);
    const auto [gates, local_pairs] = walk_and_write();
    return sentence("made every distance exact with ", gates, " gates and ", local_pairs,
                    " local pairs, since ", job_.plan.reason);
  }

 private:
  bool is_directed() const { return job_.graph.is_directed(); }
  AllGates<Cell>& in_gates() { return gates_[is_directed() ? kTarget : kSource]; }

  std::vector<FoundGates> search_from_pivots(Direction direction) {
    constexpr uint32_t kLanes = GateSearch::kLanes;
    const Graph graph = direction == kForward ? graph_ : graph_.reversed();
    std::vector<FoundGates> found(divide_up<size_t>(pivots_.size(), kLanes));
    std::vector<Distance> greatest(found.size());
    EarlyRows<Cell> early(job_, table_, found.size());
    PerThread<GateSearch> searches(job_.workers);
    job_.workers.for_each(found.size(), [&](size_t index, unsigned thread) {
      const size_t first = index * kLanes;
      const size_t count = std::min<size_t>(kLanes, pivots_.size() - first);
      GateSearch& search = searches.get(thread, graph, job_.workers);
      search.start(std::span(pivots_).subspan(first, count), pivot_at_);
      if (direction == kBackward) {
        greatest[index] = fill_columns(search, first, count, found[index]);
        early.after_search(index, greatest[index]);
      } else {
        find_gates(search, first, found[index]);
      }
      found[index].items.shrink_to_fit();
      job_.advance(kSearchShare * count / pivots_.size() / (is_directed() ? 2 : 1));
    });
    if (direction == kBackward) table_.narrow(std::ranges::max(greatest), job_.workers);
    return found;
  }

  void find_gates(GateSearch& search, size_t first, FoundGates& found) {
    for (Distance level = 1; level <= job_.stored.limit && search.step(); ++level) {
      if (search.direct().empty()) return;
      keep_gates(search.direct(), first, found);
    }
  }

  // Returns the greatest cell. A pair that the search does not join gets one more than the limit.
  Distance fill_columns(GateSearch& search, size_t first, size_t count, FoundGates& found) {
    const GateKernels<Cell>& kernels = GateKernels<Cell>::best();
    const Distance limit = job_.stored.limit;
    const size_t lines = block_count(count);
    for (size_t row = 0; row < pivots_.size(); ++row) {
      job_.workers.poll_at(row);
      Cell* cells = table_.cells(row) + first;
      std::fill(std::fill_n(cells, count, limit + 1), cells + lines * kBlock, 0);
      if (row - first < count) cells[row - first] = 0;
    }
    size_t finished = 0;
    Distance greatest = 0;
    for (Distance level = 1; level <= limit && search.step(); ++level) {
      job_.workers.poll();
      for (const Vertex v : search.frontier()) {
        if (pivot_at_[v] == kNoPivot) continue;
        kernels.stamp(search.new_lanes(v), lines, level, table_.cells(pivot_at_[v]) + first);
        greatest = level;
      }
      while (finished < pivots_.size() && search.has_all_lanes(pivots_[finished])) ++finished;
      if (!search.direct().empty()) {
        keep_gates(search.direct(), first, found);
      } else if (finished == pivots_.size()) {
        break;
      }
    }
    return finished == pivots_.size() ? greatest : limit + 1;
  }

  void keep_gates(std::span<const Arrival> arrivals, uint32_t first_pivot, FoundGates& found) {
    // The memory that was checked ahead rests on a sample.
    const uint64_t needed =
        memory_for(job_, gate_count_ += arrivals.size(), job_.workers.threads());
    if (needed > job_.request.memory_limit) throw OverMemoryLimit(needed);
    for (const Arrival& at : arrivals) found.add({at.vertex, first_pivot + at.lane});
    found.close();
  }

  // Each vertex gets its gates by offset, and then by pivot.
  void gather_gates(const std::vector<FoundGates>& found, AllGates<Cell>& gates) {
    size_t levels = 0;
    for (const FoundGates& each : found) levels = std::max(levels, each.size());
    const auto for_each_gate = [&](auto visit) {
      for (size_t pivot = 0; pivot < pivots_.size(); ++pivot) visit(pivots_[pivot], pivot, 0);
      for (size_t level = 0; level < levels; ++level) {
        for (const FoundGates& each : found) {
          if (level >= each.size()) continue;
          job_.workers.poll();
          for (const Arrival& at : each[level]) visit(at.vertex, at.lane, level + 1);
        }
      }
    };
    Array<uint64_t>& starts = gates.starts;
    starts.assign(size_t{graph_.size()} + 2, 0);
    for_each_gate([&](Vertex v, Pivot, Cell) { ++starts[v + 2]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    gates.pivots.resize(starts.back());
    gates.offsets.resize(starts.back());
    for_each_gate([&](Vertex v, Pivot pivot, Cell offset) {
      const uint64_t at = starts[v + 1]++;
      gates.pivots[at] = pivot;
      gates.offsets[at] = offset;
    });
  }

  using BlockPairs = std::array<std::vector<Reached>, kBlock>;

  // Lists the local pairs of the source, and of its later twins in the same block.
  void list_local_pairs(Vertex source, LocalWalker<Cell>& walker, BlockPairs& lists) const {
    const Vertex group = twins_.group_of(source);
    const Gates<Cell> gates = gates_[kSource][group];
    const std::span<const Reached> local = walker.walk(group, gates, job_.stored.limit);
    std::vector<Reached>& own = lists[source % kBlock];
    if (!twins_.are_merged()) return keep_from(is_directed() ? 0 : source + 1, local, own);

    const auto add = [&](Vertex other, Distance distance) {
      const std::span<const Vertex> members = twins_.members(other);
      for (auto v = members.rbegin(); v != members.rend() && *v > source; ++v)
        own.push_back({*v, distance});
    };
    for (const Reached& at : local) add(at.vertex, at.distance);
    // Other twins are two hops apart, which is local unless they are next to a pivot.
    const Distance apart = twins_.are_neighbors(group) ? 1 : 2;
    if (apart <= job_.stored.limit && (apart == 1 || gates.count == 0 || gates.offsets[0] > 1))
      add(group, apart);
    const std::span<const Vertex> twins = twins_.members(group);
    const Vertex end = std::min(job_.part.sources, (source / kBlock + 1) * kBlock);
    for (auto twin = std::ranges::upper_bound(twins, source); twin != twins.end() && *twin < end;
         ++twin)
      keep_from(*twin + 1, own, lists[*twin % kBlock]);
  }

  // Writing before testing spares a branch that cannot be predicted.
  static void keep_from(Vertex first_target, std::span<const Reached> pairs,
                        std::vector<Reached>& out) {
    out.resize(pairs.size());
    size_t kept = 0;
    for (const Reached at : pairs) {
      out[kept] = at;
      kept += at.vertex >= first_target ? 1 : 0;
    }
    out.resize(kept);
  }

  bool follows_twin_in_block(Vertex v) const {
    if (!twins_.are_merged()) return false;
    const std::span<const Vertex> twins = twins_.members(twins_.group_of(v));
    return *std::ranges::lower_bound(twins, v / kBlock * kBlock) != v;
  }

  // Returns the counts of gates and of local pairs.
  std::pair<uint64_t, uint64_t> walk_and_write() {
    const Graph off_pivots = graph_.filtered(job_.workers, [&](Vertex u, Vertex v) {
      return (pivot_at_[u] & pivot_at_[v]) == kNoPivot;
    });
    const uint32_t blocks = block_count(job_.part.size);
    std::atomic<uint64_t> all_gates = 0;
    std::atomic<uint64_t> all_pairs = 0;
    PerThread<LocalWalker<Cell>> walkers(job_.workers);
    PerThread<BlockListsWriter<Cell>> writers(job_.workers);
    // The first task hands over what is left of the table, while the other threads begin to walk.
    job_.workers.for_each(1 + blocks, [&](size_t task, unsigned thread) {
      if (task == 0) return table_.put(job_.writer, job_.stored);
      const uint32_t block = task - 1;
      auto& walker = walkers.get(thread, off_pivots, in_gates(), table_, job_.workers);
      auto& lists = writers.get(thread);
      BlockPairs local;
      uint64_t gates = 0;
      uint64_t pairs = 0;
      for (uint32_t line = 0; line < block_size(job_.part.size, block); ++line) {
        const Vertex s = block * kBlock + line;
        if (s < job_.part.sources && !follows_twin_in_block(s)) list_local_pairs(s, walker, local);
        for (const End end : std::span(kEnds, is_directed() ? 2 : 1)) {
          const Gates<Cell> own = gates_[end][twins_.group_of(s)];
          lists.add_gates(end == kSource ? kGateLists : kInGateLists, own);
          gates += own.count;
        }
        lists.add_local_pairs(local[line]);
        pairs += std::exchange(local[line], {}).size();
      }
      lists.put(job_.writer, job_.stored, block);
      all_gates += gates;
      all_pairs += pairs;
      job_.advance((1 - kSearchShare) / blocks);
    });
    return {all_gates.load(), all_pairs.load()};
  }

  const Job& job_;
  std::vector<Vertex> pivots_;
  Twins twins_;
  Graph graph_;  // Searches and gates go by its numbers, as the pivots do once it is made.
  Array<Pivot> pivot_at_;
  PivotTable<Cell> table_;
  std::atomic<uint64_t> gate_count_ = 0;
  AllGates<Cell> gates_[2];  // By End. Without direction the first serves both.
};

}  // namespace

uint64_t completion_memory(const PlannedPart& planned, unsigned threads) {
  return memory_for(planned, pivots_of(planned.plan, planned.index).gates * 3 / 2, threads);
}

std::string completion(const Job& job) {
  return with_cell(cell_bytes(job.stored.limit),
                   [&]<class Cell>(Cell) { return Completion<Cell>(job).run(); });
}

}  // namespace apsp2
