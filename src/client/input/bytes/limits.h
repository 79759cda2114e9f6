// What a file may ask of the loader. docs/client.md states each of these.
#pragma once

#include <cstddef>
#include <cstdint>

namespace apsp2::client {

constexpr size_t kMaxLineBytes = 1 << 20;
constexpr size_t kMaxFields = 16384;

// Of XML elements, GML lists and JSON values.
constexpr size_t kMaxNesting = 100;
constexpr size_t kMaxXmlParserBytes = 16 << 20;
// Of one value, vertex or edge.
constexpr size_t kMaxJsonBytes = 16 << 20;

// Vertex labels and a workbook's shared strings are all that is held in memory.
constexpr size_t kMaxNameBytes = 512 << 20;
constexpr std::uint64_t kMaxSpoolBytes = std::uint64_t{16} << 30;

// Compression and archives inside each other.
constexpr int kMaxWrappers = 3;
constexpr size_t kMaxArchiveMembers = 10'000;
constexpr std::uint64_t kFreeExpansionBytes = 64 << 20;
constexpr std::uint64_t kMaxExpansion = 250;

}  // namespace apsp2::client
