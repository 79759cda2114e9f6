#include "client/input/bytes/archive.h"

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <clocale>
#include <cstdio>
#include <new>

#include "client/input/bytes/input_error.h"
#include "client/input/bytes/limits.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

struct Compression {
  const char* name;
  int (*support)(archive*);
};

std::optional<Compression> compression_of(std::string_view start) {
  const bool bzip2 = start.starts_with("BZh") && start.size() >= 10 &&
                     is_one_of(start.substr(4, 6), {"1AY&SY", "\x17rE8P\x90"});
  if (bzip2) return Compression{"bzip2", archive_read_support_filter_bzip2};
  if (start.starts_with("\3757zXZ")) return Compression{"xz", archive_read_support_filter_xz};
  if (start.starts_with("\x04\x22\x4D\x18"))
    return Compression{"lz4", archive_read_support_filter_lz4};
  return std::nullopt;
}

// libarchive gives names in the thread's locale, and none that the locale cannot spell.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    previous_ = uselocale(utf8);
  }
  ~Utf8Locale() { uselocale(previous_); }

 private:
  locale_t previous_;
};

// One pass of libarchive over some bytes.
class Pass {
 public:
  explicit Pass(ByteStream packed) {
    const Compression compression = compression_of(packed.peek(16)).value();
    kind_ = compression.name;
    // Anything less means that libarchive would start another program.
    if (compression.support(handle_.get()) != ARCHIVE_OK)
      throw InputError("this libarchive was built without " + kind_ + "; unpack the file first");
    archive_read_support_format_raw(handle_.get());
    archive_read_support_format_empty(handle_.get());
    source_ = [packed = std::move(packed)]() mutable { return packed.next(); };
    start();
    is_empty_ = next_file() == nullptr;
    if (archive_filter_count(handle_.get()) < 2) fail();
  }

  explicit Pass(const std::shared_ptr<Spool>& bytes) : kind_("archive"), size_(bytes->size()) {
    archive_read_support_format_zip_seekable(handle_.get());
    archive_read_support_format_tar(handle_.get());
    archive_read_set_seek_callback(handle_.get(), seek);
    source_ = [this, bytes] { return bytes->chunk_at(offset_); };
    start();
  }

  // Null at the end.
  archive_entry* next_file() {
    const Utf8Locale locale;
    archive_entry* entry = nullptr;
    do {
      const int status = archive_read_next_header(handle_.get(), &entry);
      if (status == ARCHIVE_EOF) return nullptr;
      if (status != ARCHIVE_OK && status != ARCHIVE_WARN) fail();
      if (++entries_ > kMaxArchiveMembers)
        throw InputError("the archive has more than the limit of 10,000 files");
    } while (archive_entry_filetype(entry) != AE_IFREG);
    const char* path = archive_entry_pathname(entry);
    path_ = path != nullptr ? path : "file " + std::to_string(entries_);
    return entry;
  }
  const std::string& path() const { return path_; }

  std::string next() {
    if (is_empty_) return {};
    std::string chunk(kChunkBytes, '\0');
    const la_ssize_t size = archive_read_data(handle_.get(), chunk.data(), chunk.size());
    if (size < 0 || fault_) fail();
    chunk.resize(size);
    return chunk;
  }

 private:
  void start() {
    archive_read_set_read_callback(handle_.get(), read);
    archive_read_set_callback_data(handle_.get(), this);
    if (archive_read_open1(handle_.get()) != ARCHIVE_OK) fail();
  }

  // No exception may pass through libarchive.
  static la_ssize_t read(archive*, void* self, const void** bytes) noexcept {
    Pass& pass = *static_cast<Pass*>(self);
    try {
      pass.input_ = pass.source_();
    } catch (...) {
      pass.fault_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
    pass.offset_ += pass.input_.size();
    *bytes = pass.input_.data();
    return pass.input_.size();
  }

  static la_int64_t seek(archive*, void* self, la_int64_t offset, int whence) noexcept {
    Pass& pass = *static_cast<Pass*>(self);
    const la_int64_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? pass.offset_ : pass.size_;
    return pass.offset_ = base + std::clamp(offset, -base, pass.size_ - base);
  }

  [[noreturn]] void fail() const {
    if (fault_) std::rethrow_exception(fault_);
    const char* cause = archive_error_string(handle_.get());
    throw InputError("the " + kind_ + " data is damaged, cut short or encrypted" +
                     (cause != nullptr ? ": " + excerpt(cause) : ""));
  }

  static archive* create() {
    archive* handle = archive_read_new();
    if (handle == nullptr) throw std::bad_alloc();
    return handle;
  }

  std::string kind_;
  ByteStream::Source source_;
  std::string input_;
  std::string path_;
  la_int64_t offset_ = 0;
  la_int64_t size_ = 0;
  size_t entries_ = 0;
  bool is_empty_ = false;
  std::exception_ptr fault_;
  std::unique_ptr<archive, decltype(&archive_read_free)> handle_{create(), archive_read_free};
};

}  // namespace

bool is_compressed(std::string_view start) {
  return compression_of(start).has_value();
}

ByteStream decompress(ByteStream packed) {
  return ByteStream::of(std::make_shared<Pass>(std::move(packed)));
}

bool Archive::is_one(std::string_view start) {
  constexpr size_t kTarMark = 257;
  return start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06") ||
         (start.size() >= kTellingBytes && start.substr(kTarMark).starts_with("ustar") &&
          start.find('\0') != std::string_view::npos);
}

Archive::Archive(ByteStream bytes, ExpansionLimit limit) : limit_(std::move(limit)) {
  ByteStream guarded = limit_.guard(std::move(bytes));
  for (std::string chunk; !(chunk = guarded.next()).empty();) bytes_->append(chunk);
  constexpr size_t kLongestPath = 1024;
  for (Pass pass(bytes_); pass.next_file() != nullptr;)
    members_.push_back(pass.path().substr(0, kLongestPath));
}

std::optional<size_t> Archive::find(std::string_view path) const {
  const auto found = std::find(members_.begin(), members_.end(), path);
  if (found == members_.end()) return std::nullopt;
  return found - members_.begin();
}

ByteStream Archive::open(size_t member) const {
  auto pass = std::make_shared<Pass>(bytes_);
  for (size_t i = 0; i < member; ++i) pass->next_file();
  limit_.check(archive_entry_size(pass->next_file()));
  return limit_.guard(ByteStream::of(std::move(pass)));
}

}  // namespace apsp2::client
