#include "core/layouts/gates/lists_writer.h"

#include <cstring>

namespace apsp2 {

template <class Cell>
void BlockListsWriter<Cell>::Gathered::close() {
  // A record's size must fit its directory entry.
  constexpr size_t kMostItems = size_t{1} << 28;
  if (items.size() > kMostItems) throw std::bad_alloc();
  starts.push_back(items.size());
}

template <class Cell>
void BlockListsWriter<Cell>::add_gates(ListKind kind, const Gates<Cell>& gates) {
  Gathered& lists = gathered_[kind];
  for (uint32_t i = 0; i < gates.count; ++i) {
    const Vertex pivot = gates.pivots[i];
    lists.items.push_back({{pivot, pivot + 1}, gates.offsets[i]});
  }
  lists.close();
}

template <class Cell>
uint64_t BlockListsWriter<Cell>::add_local_pairs(std::span<const Run> runs) {
  constexpr Vertex kLongestRun = UINT8_MAX + 1;
  Gathered& lists = gathered_[kLocalLists];
  uint64_t pairs = 0;
  for (const Run& run : runs) {
    pairs += run.size();
    for (Vertex first = run.first; first < run.end; first += kLongestRun)
      lists.items.push_back({{first, std::min(run.end, first + kLongestRun)}, run.distance});
  }
  lists.close();
  return pairs;
}

template <class Cell>
bool BlockListsWriter<Cell>::keep_runs(const StoredPart& part) {
  Gathered& runs = gathered_[kLocalLists];
  uint64_t pairs = 0;
  for (const Run& run : runs.items) pairs += run.size();
  if (pairs == runs.items.size()) return false;
  if ((pairs - runs.items.size()) * item_bytes(part, kLocalLists) > runs.items.size()) return true;
  for (size_t line = 0; line + 1 < runs.starts.size(); ++line) {
    for (size_t at = runs.starts[line]; at < runs.starts[line + 1]; ++at) {
      const Run& run = runs.items[at];
      for (Vertex v = run.first; v < run.end; ++v)
        spare_.items.push_back({{v, v + 1}, run.distance});
    }
    spare_.close();
  }
  std::swap(runs, spare_);
  spare_.starts.resize(1);
  spare_.items.clear();
  return false;
}

template <class Cell>
LocalBlocks BlockListsWriter<Cell>::local_blocks() const {
  LocalBlocks blocks;
  for (const Run& run : gathered_[kLocalLists].items) {
    for (uint32_t block = run.first / kBlock; block * kBlock < run.end; ++block)
      blocks.bytes[LocalBlocks::byte_of(block)] |= LocalBlocks::bit_of(block);
  }
  return blocks;
}

template <class Cell>
void BlockListsWriter<Cell>::encode(Gathered& lists, const StoredPart& part, ListKind kind,
                                    bool as_runs) {
  const size_t count = lists.items.size();
  lists.starts.resize(kBlock + 1, count);
  bytes_.assign(numbers_end(count, part, kind) + (as_runs ? count : 0), 0);
  uint8_t* out = bytes_.data();
  const auto add = [&]<class T>(const T& value) {
    std::memcpy(out, &value, sizeof(T));
    out += sizeof(T);
  };
  for (const uint32_t start : lists.starts) add(start);
  for (const Run& item : lists.items) add(static_cast<Cell>(item.distance));
  out = bytes_.data() + numbers_start(count, sizeof(Cell));
  for (const Run& item : lists.items) add(static_cast<uint16_t>(item.first));
  if (has_high_bits(part, kind)) {
    for (const Run& item : lists.items) add(static_cast<uint16_t>(item.first >> 16));
  }
  if (as_runs) {
    for (const Run& item : lists.items) add(static_cast<uint8_t>(item.size() - 1));
  }
  lists.starts.resize(1);
  lists.items.clear();
}

template <class Cell>
void BlockListsWriter<Cell>::put(ResultWriter& writer, const StoredPart& part, uint32_t block) {
  writer.stream(kLocalBlocks).put(record_entry(part, block, kLocalLists), local_blocks());
  for (const ListKind kind : {kGateLists, kLocalLists, kInGateLists}) {
    if (gathered_[kind].starts.size() == 1) continue;
    encode(gathered_[kind], part, kind, kind == kLocalLists && keep_runs(part));
    writer.put_entry(record_entry(part, block, kind), bytes_, bytes_.size(), stream_of(kind));
  }
}

#define APSP2_INSTANTIATE(Cell) template class BlockListsWriter<Cell>;
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
