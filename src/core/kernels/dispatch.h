// Each kernel file fills a table of function pointers per SIMD target and cell type, since Highway
// dispatches plain functions only.
#pragma once

#include <initializer_list>
#include <tuple>

#include "core/kernels/targets.h"

namespace apsp2 {

template <template <class> class Table>
using TablesByCell = std::tuple<Table<uint8_t>, Table<uint16_t>, Table<uint32_t>>;

// Of the same function for several targets, the first that was compiled and can run.
template <class Function>
Function* first_usable(std::initializer_list<std::pair<int64_t, Function*>> choices,
                       Function* otherwise) {
  const int64_t usable = processor_targets() & allowed_targets;
  for (const auto& [target, function] : choices) {
    if (function != nullptr && (usable & target) != 0) return function;
  }
  return otherwise;
}

}  // namespace apsp2

#define APSP2_BEST(function)                                                                     \
  first_usable<decltype(HWY_STATIC_DISPATCH(function))>({{HWY_AVX3, HWY_CHOOSE_AVX3(function)},  \
                                                         {HWY_AVX2, HWY_CHOOSE_AVX2(function)},  \
                                                         {HWY_SSE4, HWY_CHOOSE_SSE4(function)}}, \
                                                        &HWY_STATIC_DISPATCH(function))

// Inside a target's namespace, after `template <class Cell> Table<Cell> table()`.
#define APSP2_TARGET_TABLES(Table, tables)                                         \
  const TablesByCell<Table>& tables() {                                            \
    static constexpr TablesByCell<Table> kAll{table<uint8_t>(), table<uint16_t>(), \
                                              table<uint32_t>()};                  \
    return kAll;                                                                   \
  }

// Defines `Table<Cell>::best()`.
// NOLINTBEGIN(bugprone-macro-parentheses): a template's name cannot stand in parentheses.
#define APSP2_DISPATCH_TABLES(Table, tables)            \
  template <class Cell>                                 \
  const Table<Cell>& Table<Cell>::best() {              \
    return std::get<Table<Cell>>(APSP2_BEST(tables)()); \
  }                                                     \
  template struct Table<uint8_t>;                       \
  template struct Table<uint16_t>;                      \
  template struct Table<uint32_t>;
// NOLINTEND(bugprone-macro-parentheses)
