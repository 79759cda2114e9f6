// Of the shortest paths from s to t that meet a pivot, take the pivot nearest to s: it is a gate of
// s. Going on from it in the same way gives a gate of t. So the table and the gates give every pair
// but the local ones, which have no pivot on any shortest path.
//
// One search from the pivots finds the table, and its direct arrivals are the gates. A walk from
// each vertex then finds the local pairs. With direction that search goes against the arcs, and
// gives the gates that lead out. A second one, along the arcs, gives those that lead in.
#include "core/methods/pipeline/completion.h"

#include "core/layouts/tiles/tile_order.h"
#include "core/methods/pipeline/local_walk.h"
#include "core/methods/pipeline/pivot_ranking.h"

namespace apsp2 {
namespace {

constexpr double kSearchShare = 0.5;

uint64_t memory_for(const PlannedPart& planned, uint64_t gates, unsigned threads) {
  const StoredPart& stored = planned.stored;
  const uint64_t pivots = pivot_count(stored);
  const uint64_t searches = divide_up<uint64_t>(pivots, GateSearch::kLanes);
  // A search's own lists grow by doubling, and the first one has the hubs.
  const uint64_t lists = std::min(gates, 4 * gates / searches) * 3 * sizeof(Arrival);
  const uint64_t searching =
      std::min<uint64_t>(threads, searches) * (GateSearch::memory_bytes(stored.size) + lists);
  const uint64_t sides = planned.graph.is_directed() ? 2 : 1;
  const uint64_t off_pivots =
      planned.graph.arc_count() * sizeof(Vertex) + stored.size * sizeof(uint64_t);
  const uint64_t walking = gates * item_bytes(stored, kGateLists) + off_pivots +
                           with_cell(cell_bytes(stored.limit), [&]<class Cell>(Cell) {
                             return sides * stored.size * AllGates<Cell>::kBytesPerVertex +
                                    threads * LocalWalker<Cell>::memory_bytes(stored.size, pivots);
                           });
  const uint64_t ordering = is_long(planned.part) ? likeness_memory(planned.part, threads) : 0;
  const uint64_t table =
      (pivots + kBlock) * block_count(pivots) * kBlock * cell_bytes(stored.limit);
  return uint64_t{stored.size} * 8 + Twins::memory_bytes(planned.graph) +
         std::max(ordering, table + gates * sizeof(Arrival) + std::max(searching, walking));
}

std::vector<Vertex> chosen_pivots(const Job& job) {
  const std::vector<Vertex>& pivots = pivots_of(job.plan, job.index).pivots;
  return pivots.empty() ? job.graph.vertices() : pivots;
}

// The sources of one search share more of their frontiers if they lie close together.
std::vector<Vertex> pivots_in_table_order(const Job& job, const Twins& twins) {
  std::vector<Vertex> pivots = chosen_pivots(job);
  for (Vertex& pivot : pivots) pivot = twins.group_of(pivot);
  if (!is_long(job.part) || pivots.size() <= kMostUnorderedSources ||
      pivots.size() == job.part.size)
    return pivots;
  return order_by_likeness(twins.merged(), job.part, std::move(pivots), job.workers);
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
        twins_(job.graph, index_pivots(job.part.size, chosen_pivots(job)), job.workers),
        graph_(twins_.merged()),
        pivots_(pivots_in_table_order(job, twins_)),
        pivot_at_(index_pivots(graph_.size(), pivots_)),
        table_(pivots_.size()) {}

  std::string run() {
    gates_[kSource] = gates_from_pivots(kBackward);
    if (is_directed()) gates_[kTarget] = gates_from_pivots(kForward);
    walk_and_write();
    return sentence("made every distance exact with ",
                    gates_[kSource].count() + gates_[kTarget].count(), " gates and ",
                    local_pairs_.load(), " local pairs, since ", job_.plan.reason);
  }

 private:
  bool is_directed() const { return job_.graph.is_directed(); }
  AllGates<Cell>& in_gates() { return gates_[is_directed() ? kTarget : kSource]; }

  AllGates<Cell> gates_from_pivots(Direction direction) {
    const std::vector<FoundGates> found = search_from_pivots(direction);
    return {job_.part.size, twins_, pivots_, found, table_.shape(), job_.workers};
  }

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

  Graph arcs_off_pivots() const {
    Array<uint8_t> is_pivot(job_.part.size);
    for (Vertex v = 0; v < job_.part.size; ++v)
      is_pivot[v] = pivot_at_[twins_.group_of(v)] != kNoPivot ? 1 : 0;
    return job_.graph.filtered(
        job_.workers, [&](Vertex u, Vertex v) { return (is_pivot[u] | is_pivot[v]) == 0; });
  }

  // For vertices that walk together.
  void add_lists(Stretch vertices, LocalWalker<Cell>& walker, BlockListsWriter<Cell>& lists) {
    std::vector<Gates<Cell>> leaving;
    for (Vertex s = vertices.first; s < std::min(vertices.end, job_.part.sources); ++s)
      leaving.push_back(gates_[kSource][s]);
    const auto& local = walker.walk(vertices.first, leaving, job_.stored.limit);
    uint64_t pairs = 0;
    for (Vertex v = vertices.first; v < vertices.end; ++v) {
      lists.add_gates(kGateLists, gates_[kSource][v]);
      if (is_directed()) lists.add_gates(kInGateLists, gates_[kTarget][v]);
      pairs += lists.add_local_pairs(local[v - vertices.first]);
    }
    local_pairs_ += pairs;
  }

  void walk_and_write() {
    const Graph off_pivots = arcs_off_pivots();
    const uint32_t blocks = block_count(job_.part.size);
    PerThread<LocalWalker<Cell>> walkers(job_.workers);
    PerThread<BlockListsWriter<Cell>> writers(job_.workers);
    // The first task hands over what is left of the table, while the other threads begin to walk.
    job_.workers.for_each(1 + blocks, [&](size_t task, unsigned thread) {
      if (task == 0) return table_.put(job_.writer, job_.stored);
      const uint32_t block = task - 1;
      auto& walker =
          walkers.get(thread, off_pivots, is_directed(), in_gates(), table_, job_.workers);
      auto& lists = writers.get(thread);
      const Vertex end = block * kBlock + block_size(job_.part.size, block);
      for (Vertex first = block * kBlock; first < end; first += kWalkers)
        add_lists({first, std::min(first + kWalkers, end)}, walker, lists);
      lists.put(job_.writer, job_.stored, block);
      job_.advance((1 - kSearchShare) / blocks);
    });
  }

  const Job& job_;
  Twins twins_;
  Graph graph_;  // The searches and the pivots go by its numbers.
  std::vector<Vertex> pivots_;
  Array<Pivot> pivot_at_;
  PivotTable<Cell> table_;
  std::atomic<uint64_t> gate_count_ = 0;
  std::atomic<uint64_t> local_pairs_ = 0;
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
