#pragma once

#include "core/format/result_writer.h"
#include "core/layouts/cursor.h"

namespace apsp2 {

// Up to this distance, `pipeline` and `oracle` give no estimates.
inline constexpr Distance kAlwaysExact = 2;
// Past this size, trial searches would be heavy work themselves.
inline constexpr Vertex kLargestTriedPart = 400'000;

// What a pair and a row cost to read.
enum class Reading : uint8_t {
  kTiles,       // A cursor gives many pairs, far quicker for each than a row does.
  kShortRows,   // A source has few pairs, and reading them all is as cheap as looking a few up.
  kLongRows,    // A row takes a search, at about the cost of a lookup for every fourth pair.
  kPairByPair,  // Each pair takes a short search of its own.
  kSearched     // So does a pair here, but a row takes one search for all its pairs.
};

struct LayoutTraits {
  GraphKinds takes;
  Reading reading;
  bool is_exact;  // Whichever method wrote it.
  bool samples_summaries = false;
};

// One way to store distances. Each has a folder here, and a line in table/table.h.
class Layout {
 public:
  using Order = void (*)(Arrangement&, Workers&);

  // Stored in the manifest.
  virtual uint32_t tag() const = 0;
  virtual std::span<const StreamSpec> streams() const = 0;
  virtual LayoutTraits traits() const = 0;

  // What moves the vertices within their parts before a method runs, or nullptr.
  virtual Order order() const { return nullptr; }
  // The part's directory entries. A layout without a directory counts bytes.
  virtual uint64_t extent(const StoredPart& part) const = 0;

  // Whether the fields that are the layout's to use are safe to read by.
  virtual bool accepts(const StoredPart& part) const = 0;
  // The graph must outlive its readers. Only a layout that can give tiles has a cursor.
  virtual std::unique_ptr<Distances> open_distances(StoredGraph&) const = 0;
  virtual std::unique_ptr<Cursor> open_cursor(StoredGraph&) const { return nullptr; }

 protected:
  ~Layout() = default;
};

}  // namespace apsp2
