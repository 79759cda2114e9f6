// Not through libarchive, which does not check gzip's checksum and takes zstd's padding for damage.
#include "client/input/bytes/frames.h"

#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <memory>
#include <new>

#include "client/input/bytes/input_error.h"

namespace apsp2::client {
namespace {

struct Step {
  size_t read;
  size_t written;
  bool ends_frame;
};

class Gzip {
 public:
  static constexpr const char* kCutShort = "the gzip data is cut short";

  Gzip() {
    constexpr int kGzipWindow = MAX_WBITS + 16;
    if (inflateInit2(&zlib_, kGzipWindow) != Z_OK) throw std::bad_alloc();
  }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;
  ~Gzip() { inflateEnd(&zlib_); }

  Step unpack(std::string_view input, std::string& output) {
    zlib_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
    zlib_.avail_in = input.size();
    zlib_.next_out = reinterpret_cast<Bytef*>(output.data());
    zlib_.avail_out = output.size();
    const int status = inflate(&zlib_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
      throw InputError("the gzip data is damaged");
    if (status == Z_STREAM_END) inflateReset(&zlib_);
    return {input.size() - zlib_.avail_in, output.size() - zlib_.avail_out, status == Z_STREAM_END};
  }

 private:
  z_stream zlib_{};
};

class Zstd {
 public:
  static constexpr const char* kCutShort = "the zstd data is cut short";

  Zstd() {
    if (!context_) throw std::bad_alloc();
  }

  Step unpack(std::string_view input, std::string& output) {
    ZSTD_inBuffer in = {input.data(), input.size(), 0};
    ZSTD_outBuffer out = {output.data(), output.size(), 0};
    const size_t status = ZSTD_decompressStream(context_.get(), &out, &in);
    if (ZSTD_isError(status))
      throw InputError(std::string("the zstd data cannot be read: ") + ZSTD_getErrorName(status));
    return {in.pos, out.pos, status == 0};
  }

 private:
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

template <typename Codec>
class Frames {
 public:
  explicit Frames(ByteStream packed) : packed_(std::move(packed)) {}

  std::string next() {
    std::string chunk(kChunkBytes, '\0');
    while (true) {
      if (rest_.empty()) rest_ = input_ = packed_.next();
      if (!inside_frame_) {
        if (input_.empty()) return {};
        rest_.remove_prefix(std::min(rest_.find_first_not_of('\0'), rest_.size()));
        if (rest_.empty()) continue;
      }
      const Step step = codec_.unpack(rest_, chunk);
      rest_.remove_prefix(step.read);
      inside_frame_ = !step.ends_frame;
      if (step.written > 0) {
        chunk.resize(step.written);
        return chunk;
      }
      if (inside_frame_ && input_.empty()) throw InputError(Codec::kCutShort);
    }
  }

 private:
  ByteStream packed_;
  std::string input_;
  std::string_view rest_;
  bool inside_frame_ = false;
  Codec codec_;
};

}  // namespace

ByteStream gunzip(ByteStream packed) {
  return ByteStream::of(std::make_shared<Frames<Gzip>>(std::move(packed)));
}

// The second mark is a skippable frame, with which pzstd starts.
bool is_zstd(std::string_view start) {
  return start.starts_with("\x28\xB5\x2F\xFD") || start.starts_with("P*M\x18");
}

ByteStream unzstd(ByteStream packed) {
  return ByteStream::of(std::make_shared<Frames<Zstd>>(std::move(packed)));
}

}  // namespace apsp2::client
