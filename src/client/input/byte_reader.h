#pragma once

#include <zlib.h>

#include <istream>
#include <string>

namespace apsp2::client {

// Reads a stream in chunks, unpacking it if it starts as gzip does.
class ByteReader {
 public:
  explicit ByteReader(std::istream& in);
  ByteReader(const ByteReader&) = delete;
  ByteReader& operator=(const ByteReader&) = delete;
  ~ByteReader();

  // Empty only at the end.
  std::string next();

 private:
  std::string read_chunk();
  std::string inflate_chunk();

  std::istream& in_;
  std::string raw_;
  bool is_gzip_ = false;
  bool inside_member_ = false;
  z_stream zlib_{};
};

}  // namespace apsp2::client
