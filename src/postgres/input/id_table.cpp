#include "postgres/input/id_table.h"

namespace apsp2::pg {
namespace {

struct Numbered {
  Datum id;
  Vertex number;
};

int compare(const void* left, const void* right, void* order) {
  return ApplySortComparator(static_cast<const Numbered*>(left)->id, false,
                             static_cast<const Numbered*>(right)->id, false,
                             static_cast<SortSupport>(order));
}

}  // namespace

// The salt keeps chosen ids from colliding on purpose.
IdTable::IdTable(Oid type) : salt_(scramble(GetCurrentTimestamp())), numbers_(salt_) {
  call(get_typlenbyval, type, &length_, &by_value_);
}

std::string_view IdTable::bytes_of(Datum id) const {
  const char* start = DatumGetPointer(id);
  if (length_ > 0) return {start, static_cast<size_t>(length_)};
  return {VARDATA_ANY(start), VARSIZE_ANY_EXHDR(start)};
}

Datum IdTable::copy(std::string_view bytes) {
  constexpr size_t kBlockBytes = 64 << 10;
  const size_t header = length_ > 0 ? 0 : VARHDRSZ;
  const size_t size = MAXALIGN(header + bytes.size());
  if (unused_.size() < size) {
    const size_t block = std::max(size, kBlockBytes);
    unused_ = {static_cast<char*>(call(MemoryContextAllocHuge, memory_.context(), block)), block};
  }
  char* place = unused_.data();
  unused_ = unused_.subspan(size);
  copied_bytes_ += size;
  if (header != 0) SET_VARSIZE(place, header + bytes.size());
  std::ranges::copy(bytes, place + header);
  return PointerGetDatum(place);
}

Vertex IdTable::number_by_bytes(Datum id) {
  auto* given = reinterpret_cast<varlena*>(DatumGetPointer(id));
  const bool is_toasted = length_ < 0 && (VARATT_IS_EXTERNAL(given) || VARATT_IS_COMPRESSED(given));
  varlena* plain = is_toasted ? call(pg_detoast_datum_packed, given) : given;
  const Finally release([&] {
    if (plain != given) pfree(plain);
  });
  const std::string_view bytes = bytes_of(PointerGetDatum(plain));
  uint64_t key = hash_bytes_extended(reinterpret_cast<const unsigned char*>(bytes.data()),
                                     static_cast<int>(bytes.size()), salt_);
  for (;; ++key) {
    const Vertex found = numbers_.find_or_add(key, size(), check_interrupts);
    if (found == size()) {
      ids_.push_back(copy(bytes));
      return found;
    }
    if (bytes_of(ids_[found]) == bytes) return found;
  }
}

std::optional<size_t> IdTable::find_longer_than(size_t bytes) const {
  if (length_ > 0) return std::nullopt;
  for (const Datum id : ids_) {
    check_interrupts();
    size_t size = VARSIZE(DatumGetPointer(id));
    if (size <= bytes) continue;
    if (Pointer packed =
            DatumGetPointer(call(toast_compress_datum, id, InvalidCompressionMethod))) {
      size = VARSIZE(packed);
      pfree(packed);
    }
    if (size > bytes) return size;
  }
  return std::nullopt;
}

Array<Vertex> IdTable::sort(const IdType& type) {
  numbers_.clear();
  Array<Numbered> sorted(ids_.size());
  for (Vertex v = 0; v < size(); ++v) sorted[v] = {ids_[v], v};
  Array<Vertex> final_number(ids_.size());
  const Arena scratch;
  const auto in_scratch = scratch.use();
  SortSupportData order{.ssup_cxt = scratch.context(), .ssup_collation = type.collation};
  size_t kept = 0;
  call([&] {
    PrepareSortSupportFromOrderingOp(lookup_type_cache(type.type, TYPECACHE_LT_OPR)->lt_opr,
                                     &order);
    qsort_interruptible(sorted.data(), sorted.size(), sizeof(Numbered), compare, &order);
    for (size_t i = 0; i < sorted.size(); ++i) {
      CHECK_FOR_INTERRUPTS();
      const Datum id = sorted[i].id;
      if (i == 0 || compare(&sorted[i - 1], &sorted[i], &order) != 0) {
        ids_[kept++] = id;
      } else if (by_value_ ? id < ids_[kept - 1] : bytes_of(id) < bytes_of(ids_[kept - 1])) {
        // Of equal ids, such as 1.0 and 1.00, the same one is shown whichever came first.
        ids_[kept - 1] = id;
      }
      final_number[sorted[i].number] = kept - 1;
    }
  });
  ids_.resize(kept);
  return final_number;
}

}  // namespace apsp2::pg
