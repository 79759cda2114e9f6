#include "client/input/bytes/unpack.h"

#include <algorithm>

#include "client/input/bytes/frames.h"
#include "client/input/bytes/input_error.h"
#include "client/input/bytes/limits.h"
#include "client/input/bytes/refusal.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

enum class Promise { kNotData, kData, kGraph };

// What a member's name says about it. Collections ship a graph with its notes and vertex lists.
Promise promise_of(const std::string& path) {
  const std::string name = bare_name(path);
  const std::string_view extension = extension_of(name);
  if (name.starts_with("out.")) return Promise::kGraph;
  for (const char* start : {".", "readme", "license", "licence", "citing", "meta.", "ent."}) {
    if (name.starts_with(start)) return Promise::kNotData;
  }
  if (is_one_of(extension, {"md", "html", "htm", "pdf", "png", "jpg", "bib"}))
    return Promise::kNotData;
  const bool is_graph =
      name.find("edge") != std::string::npos || name.ends_with("_net.tntp") ||
      is_one_of(extension, {"graphml", "gml", "gexf", "net", "paj", "gr", "sif", "mtx"});
  return is_graph ? Promise::kGraph : Promise::kData;
}

size_t find_member(const Archive& archive, const std::string& wanted) {
  if (const auto exact = archive.find(wanted)) return *exact;
  const std::vector<std::string>& paths = archive.members();
  const auto is_wanted = [&](const std::string& path) { return path.ends_with("/" + wanted); };
  if (std::count_if(paths.begin(), paths.end(), is_wanted) == 1)
    return std::find_if(paths.begin(), paths.end(), is_wanted) - paths.begin();
  throw InputError("the archive has no one file " + excerpt(wanted) + "; it has " + listed(paths));
}

size_t choose_member(const Archive& archive, std::vector<std::string>& warnings) {
  std::vector<std::string> graphs;
  std::vector<std::string> data;
  for (const std::string& path : archive.members()) {
    const Promise promise = promise_of(path);
    if (promise != Promise::kNotData) (promise == Promise::kGraph ? graphs : data).push_back(path);
  }
  if (graphs.empty() && std::ranges::count(data, "stop_times.txt", bare_name) > 0) refuse(kGtfs);
  const std::vector<std::string>& best = graphs.empty() ? data : graphs;
  if (best.empty()) throw InputError("the archive has no file that could hold edges");
  if (best.size() > 1)
    throw InputError("the archive has " + listed(best) + "; choose one with --member");
  if (!graphs.empty() && !data.empty())
    warnings.push_back("the archive also has " + listed(data) + "; --member reads another file");
  return *archive.find(best[0]);
}

bool is_from_office(const Archive& archive) {
  return std::ranges::any_of(archive.members(), [](const std::string& path) {
    return is_one_of(lowercase(path), {"xl/workbook.xml", "[content_types].xml"});
  });
}

void refuse_other_documents(const Archive& archive) {
  if (archive.find("mimetype") && archive.find("content.xml"))
    throw InputError("OpenDocument is not supported; save the sheet as xlsx or CSV");
}

}  // namespace

std::string_view extension_of(std::string_view name) {
  const size_t dot = name.rfind('.');
  return dot == std::string_view::npos ? "" : name.substr(dot + 1);
}

std::string bare_name(std::string_view path) {
  std::string name = lowercase(path.substr(path.rfind('/') + 1));
  while (is_one_of(extension_of(name), {"gz", "bz2", "xz", "zst", "lz4", "zip", "tar", "tgz"}))
    name.erase(name.rfind('.'));
  return name;
}

Unpacked unpack(std::istream& in, const std::string& path, const std::string& member) {
  const ExpansionLimit limit;
  Unpacked file = {limit.measure(ByteStream(in)), bare_name(path)};
  for (int depth = 0;; ++depth) {
    const std::string_view start = file.bytes.peek(Archive::kTellingBytes);
    const bool is_gzip = start.starts_with("\x1F\x8B");
    if (!is_gzip && !is_zstd(start) && !is_compressed(start) && !Archive::is_one(start)) break;
    if (depth == kMaxWrappers)
      throw InputError("the file is packed more than the limit of 3 times over");
    if (is_gzip) {
      file.bytes = gunzip(std::move(file.bytes));
      // One round of gzip cannot do more than about a thousand to one.
      if (depth > 0) file.bytes = limit.guard(std::move(file.bytes));
    } else if (is_zstd(start)) {
      file.bytes = limit.guard(unzstd(std::move(file.bytes)));
    } else if (is_compressed(start)) {
      file.bytes = limit.guard(decompress(std::move(file.bytes)));
    } else {
      Archive archive(std::exchange(file.bytes, ByteStream([] { return std::string(); })), limit);
      if (is_from_office(archive)) {
        file.workbook = std::move(archive);
        break;
      }
      refuse_other_documents(archive);
      const size_t chosen = member.empty() || !file.member.empty()
                                ? choose_member(archive, file.warnings)
                                : find_member(archive, member);
      file.member = archive.members()[chosen];
      file.name = bare_name(file.member);
      file.bytes = archive.open(chosen);
    }
  }
  if (!member.empty() && file.member.empty())
    throw InputError("the file is not an archive; leave out --member");
  return file;
}

}  // namespace apsp2::client
