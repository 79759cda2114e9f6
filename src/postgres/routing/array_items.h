#pragma once

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {

// The items of a user's array, of any dimensions. A copy, if one is needed, goes into the current
// memory context.
class ArrayItems {
 public:
  explicit ArrayItems(Datum array)
      : array_(call([&] { return DatumGetArrayTypeP(array); })),
        size_(call([&] { return ArrayGetNItems(ARR_NDIM(array_), ARR_DIMS(array_)); })) {}

  size_t size() const { return size_; }
  Oid type() const { return ARR_ELEMTYPE(array_); }
  bool has_nulls() const { return call(array_contains_nulls, array_); }

  // Calls `visit(item)` for each that is not NULL.
  template <class Visit>
  void for_each(Visit visit) const {
    ArrayIterator items = call(array_create_iterator, array_, 0, nullptr);
    Datum item = 0;
    bool is_null = false;
    while (call(array_iterate, items, &item, &is_null)) {
      check_interrupts();
      if (!is_null) visit(item);
    }
    array_free_iterator(items);
  }

  // Of a bigint[], without the NULLs, which take no room in it.
  std::vector<int64_t> integers() const {
    const auto* first = reinterpret_cast<const int64_t*>(ARR_DATA_PTR(array_));
    if (size_ == 0) return {};
    return {first, first + (ARR_SIZE(array_) - ARR_DATA_OFFSET(array_)) / sizeof(int64_t)};
  }

 private:
  ArrayType* array_;
  size_t size_;
};

}  // namespace apsp2::pg
