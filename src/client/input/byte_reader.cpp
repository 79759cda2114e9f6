#include "client/input/byte_reader.h"

#include <cerrno>
#include <cstring>
#include <new>
#include <string_view>
#include <utility>

#include "client/input/input_error.h"

namespace apsp2::client {
namespace {

constexpr size_t kChunkBytes = 64 << 10;

void refuse_other_containers(std::string_view start) {
  static constexpr std::pair<std::string_view, const char*> kContainers[] = {
      {"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook; save the sheet as CSV"},
      {"BZh91AY&SY", "compressed with bzip2; pipe it through bzcat"},
      {"\3757zXZ", "compressed with xz; pipe it through xzcat"},
      {"\x28\xB5\x2F\xFD", "compressed with zstd; pipe it through zstdcat"},
  };
  for (const auto& [magic, description] : kContainers) {
    if (start.starts_with(magic)) throw InputError(std::string("the file is ") + description);
  }
}

}  // namespace

ByteReader::ByteReader(std::istream& in) : in_(in), raw_(read_chunk()) {
  refuse_other_containers(raw_);
  if (!raw_.starts_with("\x1F\x8B")) return;
  constexpr int kGzipWindow = MAX_WBITS + 16;
  if (inflateInit2(&zlib_, kGzipWindow) != Z_OK) throw std::bad_alloc();
  is_gzip_ = true;
  zlib_.next_in = reinterpret_cast<Bytef*>(raw_.data());
  zlib_.avail_in = raw_.size();
}

ByteReader::~ByteReader() {
  if (is_gzip_) inflateEnd(&zlib_);
}

std::string ByteReader::next() {
  if (is_gzip_) return inflate_chunk();
  return raw_.empty() ? read_chunk() : std::exchange(raw_, {});
}

std::string ByteReader::read_chunk() {
  std::string chunk(kChunkBytes, '\0');
  in_.read(chunk.data(), chunk.size());
  if (in_.bad()) throw InputError(std::string("cannot read: ") + std::strerror(errno));
  chunk.resize(in_.gcount());
  return chunk;
}

std::string ByteReader::inflate_chunk() {
  std::string chunk(kChunkBytes, '\0');
  zlib_.next_out = reinterpret_cast<Bytef*>(chunk.data());
  zlib_.avail_out = chunk.size();
  while (zlib_.avail_out == chunk.size()) {
    if (zlib_.avail_in == 0) {
      raw_ = read_chunk();
      zlib_.next_in = reinterpret_cast<Bytef*>(raw_.data());
      zlib_.avail_in = raw_.size();
      if (raw_.empty() && !inside_member_) break;
    }
    const int status = inflate(&zlib_, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) throw InputError("the gzip data is cut short");
    if (status != Z_OK && status != Z_STREAM_END) throw InputError("the gzip data is damaged");
    inside_member_ = status == Z_OK;
    // Joined gzip files are one gzip file.
    if (!inside_member_) inflateReset(&zlib_);
  }
  chunk.resize(chunk.size() - zlib_.avail_out);
  return chunk;
}

}  // namespace apsp2::client
