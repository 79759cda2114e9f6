// The vertices of a cell will share the hubs of all those around it, so nothing is gained by
// finding which of those each one can do without. Its row is just the least of its upper neighbors'
// rows.
#include "core/methods/labels/label_groups.h"
#include "core/methods/labels/label_merger.h"
#include "core/methods/labels/labeling.h"

namespace apsp2 {
namespace {

template <class L, class Sum>
class PieceWriter {
 public:
  PieceWriter(const Job& job, const HubRanking<L>& hierarchy, const Cells& cells,
              LabelStore<L>& labels, unsigned thread)
      : job_(job),
        hierarchy_(hierarchy),
        limit_(static_cast<Sum>(hierarchy.limit)),
        cells_(cells),
        labels_(labels),
        thread_(thread),
        columns_(job.part.size) {
    for (size_t side = 0; side < labels.directions().size(); ++side)
      groups_.emplace_back(job.part.size, job.writer);
  }

  // Returns the count of the entries in their labels.
  uint64_t write(size_t first_piece, size_t end_piece) {
    entries_ = 0;
    for (size_t piece = first_piece; piece < end_piece; ++piece) {
      const std::span<const Vertex> members = cells_.pieces[piece];
      if (cells_.is_in_cell[members[0]] == 0) {
        add_stored(members[0]);
      } else if (!add_cell(members)) {
        add_one_by_one(members);
      }
    }
    for (GroupWriter<Sum>& group : groups_) group.flush();
    return entries_;
  }

 private:
  void add_row(LabelTable<Sum>& table, Vertex v, Direction direction, size_t start) {
    const uint64_t entry = label_entry(job_.stored, v, direction);
    if (is_label_stored(job_.stored, v, direction)) return table.rows.push_back({entry, start});
    job_.writer.stream(Stream::kDirectory).put(entry, DirectoryEntry{});
  }

  void add_table(Direction direction) {
    const LabelTable<Sum>& table = tables_[direction];
    entries_ += table.shape.rows * table.shape.columns;
    groups_[direction].add(table);
  }

  void add_stored(Vertex v) {
    for (const Direction direction : labels_.directions()) {
      const Label<L> label = labels_.get(v, direction);
      LabelTable<Sum>& table = tables_[direction];
      table.hubs.resize(label.size());
      table.lengths.resize(label.size());
      for (uint32_t index = 0; index < label.size(); ++index) {
        table.hubs[index] = label.hub(index);
        table.lengths[index] = static_cast<Sum>(label.length(index));
      }
      table.rows.clear();
      add_row(table, v, direction, 0);
      table.measure();
      add_table(direction);
    }
  }

  void add_one_by_one(std::span<const Vertex> members) {
    if (!merger_) merger_.emplace(hierarchy_, labels_);
    for (const Vertex v : members) {
      for (const Direction direction : labels_.directions())
        labels_.put(v, direction, merger_->merge(v, direction), thread_);
      add_stored(v);
    }
  }

  // Unless its labels would then take more than they are likely to alone.
  bool add_cell(std::span<const Vertex> members) {
    // They may yet be joined with those beside them.
    constexpr double kMostGrowth = 1.25;
    list_vertices(members);
    const size_t around = vertices_.size() - members.size();
    double shared = 0;
    double alone = 0;
    for (const Direction direction : labels_.directions()) {
      const LabelTable<Sum>& table = fill_table(members.size(), direction);
      if (!table.shape.is_possible()) return false;
      shared += static_cast<double>(table.shape.bytes(job_.writer.vertex_bytes()));
      for (const Vertex v : std::span(vertices_).last(around))
        alone += static_cast<double>(table.rows.size() * labels_.get(v, direction).bytes().size());
    }
    if (shared * static_cast<double>(around) >= kMostGrowth * alone) return false;
    for (const Direction direction : labels_.directions()) add_table(direction);
    return true;
  }

  // The members and then those around them, and for each arc up the index of its head.
  void list_vertices(std::span<const Vertex> members) {
    columns_.clear();
    heads_.clear();
    for (const Vertex v : members) columns_.find_or_add(v);
    for (const Vertex v : members) {
      for (const CostArc<L>& arc : hierarchy_.arcs_above(v))
        heads_.push_back(columns_.find_or_add(arc.head));
    }
    vertices_.assign(columns_.hubs().begin(), columns_.hubs().end());
  }

  const LabelTable<Sum>& fill_table(size_t members, Direction direction) {
    LabelTable<Sum>& table = tables_[direction];
    columns_.clear();
    for (const Vertex v : std::span(vertices_).first(members))
      columns_.find_or_add(hierarchy_.rank_of[v]);
    for (const Vertex v : std::span(vertices_).subspan(members)) {
      const Label<L> label = labels_.get(v, direction);
      for (uint32_t index = 0; index < label.size(); ++index)
        columns_.find_or_add(label.hub(index));
    }
    table.hubs.assign(columns_.hubs().begin(), columns_.hubs().end());
    const size_t width = table.hubs.size();
    table.lengths.assign(vertices_.size() * width, kFar<Sum>);
    const auto row_at = [&](size_t index) { return table.lengths.data() + index * width; };
    for (size_t index = members; index < vertices_.size(); ++index) {
      const Label<L> label = labels_.get(vertices_[index], direction);
      Sum* const row = row_at(index);
      for (uint32_t at = 0; at < label.size(); ++at)
        row[columns_.find(label.hub(at))] = static_cast<Sum>(label.length(at));
    }
    table.rows.clear();
    const uint32_t* head = heads_.data();
    for (size_t index = 0; index < members; ++index) {
      for (const CostArc<L>& arc : hierarchy_.arcs_above(vertices_[index])) {
        const Sum* const above = row_at(*head++);
        if (arc.length[direction] <= limit_)
          lower({row_at(index), width}, above, static_cast<Sum>(arc.length[direction]), limit_);
      }
      row_at(index)[index] = 0;
      add_row(table, vertices_[index], direction, index * width);
    }
    table.measure();
    return table;
  }

  static void lower(std::span<Sum> row, const Sum* above, Sum length, Sum limit) {
    for (size_t column = 0; column < row.size(); ++column) {
      const Sum through = above[column] + length;
      row[column] = std::min(row[column], through <= limit ? through : kFar<Sum>);
    }
  }

  const Job& job_;
  const HubRanking<L>& hierarchy_;
  Sum limit_;
  const Cells& cells_;
  LabelStore<L>& labels_;
  unsigned thread_;
  HubColumns columns_;
  std::vector<Vertex> vertices_;
  std::vector<uint32_t> heads_;
  LabelTable<Sum> tables_[2];
  std::vector<GroupWriter<Sum>> groups_;
  std::optional<LabelMerger<L, Sum>> merger_;
  uint64_t entries_ = 0;
};

}  // namespace

template <class L>
uint64_t write_shared_labels(const Job& job, const HubRanking<L>& hierarchy, const Cells& cells,
                             LabelStore<L>& labels, const Advance& advance) {
  constexpr size_t kGrain = 512;
  const Lists<Vertex>& pieces = cells.pieces;
  std::atomic<uint64_t> entries = 0;
  with_narrowest(hierarchy.limit, [&]<class Sum>(Sum) {
    PerThread<PieceWriter<L, Sum>> writers(job.workers);
    job.workers.for_each(divide_up(pieces.size(), kGrain), [&](size_t slice, unsigned thread) {
      const size_t first = slice * kGrain;
      const size_t end = std::min(pieces.size(), first + kGrain);
      entries += writers.get(thread, job, hierarchy, cells, labels, thread).write(first, end);
      advance(static_cast<double>(pieces.starts[end] - pieces.starts[first]) / job.part.size);
    });
  });
  return entries;
}

#define APSP2_INSTANTIATE(L)                                                            \
  template uint64_t write_shared_labels(const Job&, const HubRanking<L>&, const Cells&, \
                                        LabelStore<L>&, const Advance&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
