#pragma once

#include <cstdint>
#include <span>

#include "core/base/array.h"

namespace apsp2 {

// A list per index, laid end to end. Built in order: `add` the items, then `close` the list.
template <class T>
struct Lists {
  Array<uint64_t> starts = {0};
  Array<T> items;

  size_t size() const { return starts.size() - 1; }
  std::span<const T> operator[](size_t index) const {
    return {items.data() + starts[index], items.data() + starts[index + 1]};
  }

  void reserve(size_t lists, size_t all_items) {
    starts.reserve(lists + 1);
    items.reserve(all_items);
  }
  void add(const T& item) { items.push_back(item); }
  void close() { starts.push_back(items.size()); }

  // From items in any order. `visit(emit)` runs twice and calls `emit(index, item)` for each.
  template <class Visit>
  static Lists grouped(size_t size, Visit visit) {
    Lists lists;
    lists.starts.assign(size + 2, 0);
    visit([&](size_t index, const T&) { ++lists.starts[index + 2]; });
    for (size_t index = 2; index < size + 2; ++index)
      lists.starts[index] += lists.starts[index - 1];
    lists.items.resize(lists.starts.back());
    visit([&](size_t index, const T& item) { lists.items[lists.starts[index + 1]++] = item; });
    lists.starts.pop_back();
    return lists;
  }
};

}  // namespace apsp2
