// Archives and compression other than gzip and zstd, through libarchive.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/input/bytes/byte_stream.h"
#include "client/input/bytes/expansion.h"
#include "client/input/bytes/spool.h"

namespace apsp2::client {

// Whether a file that starts so is bzip2, xz or lz4.
bool is_compressed(std::string_view start);
ByteStream decompress(ByteStream packed);

// A zip or tar file. It is copied aside first, since a pipe cannot be read twice.
class Archive {
 public:
  static constexpr size_t kTellingBytes = 512;
  static bool is_one(std::string_view start);

  Archive(ByteStream bytes, ExpansionLimit limit);

  // The paths of its regular files.
  const std::vector<std::string>& members() const { return members_; }
  std::optional<size_t> find(std::string_view path) const;
  ByteStream open(size_t member) const;

  const ExpansionLimit& limit() const { return limit_; }

 private:
  std::shared_ptr<Spool> bytes_ = std::make_shared<Spool>();
  ExpansionLimit limit_;
  std::vector<std::string> members_;
};

}  // namespace apsp2::client
