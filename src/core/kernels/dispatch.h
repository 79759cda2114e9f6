// Each kernel file fills a table of function pointers per SIMD target and cell type, since Highway
// dispatches plain functions only.
#pragma once

#include <cstdint>
#include <tuple>

namespace apsp2 {

template <template <class> class Table>
using TablesByCell = std::tuple<Table<uint8_t>, Table<uint16_t>, Table<uint32_t>>;

}  // namespace apsp2

// Inside a target's namespace, after `template <class Cell> Table<Cell> table()`.
#define APSP2_TARGET_TABLES(Table, tables)                                         \
  const TablesByCell<Table>& tables() {                                            \
    static constexpr TablesByCell<Table> kAll{table<uint8_t>(), table<uint16_t>(), \
                                              table<uint32_t>()};                  \
    return kAll;                                                                   \
  }

// Defines `Table<Cell>::best()`.
// NOLINTBEGIN(bugprone-macro-parentheses): a template's name cannot stand in parentheses.
#define APSP2_DISPATCH_TABLES(Table, tables)                      \
  HWY_EXPORT(tables);                                             \
  template <class Cell>                                           \
  const Table<Cell>& Table<Cell>::best() {                        \
    return std::get<Table<Cell>>(HWY_DYNAMIC_DISPATCH(tables)()); \
  }                                                               \
  template struct Table<uint8_t>;                                 \
  template struct Table<uint16_t>;                                \
  template struct Table<uint32_t>;
// NOLINTEND(bugprone-macro-parentheses)
