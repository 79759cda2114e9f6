#include "client/input/formats/package.h"

#include "client/input/bytes/decoder.h"
#include "client/input/bytes/input_error.h"
#include "client/input/bytes/limits.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

constexpr size_t kLongestName = 1000;

// Neither the case of a name counts, nor the kind of its slashes.
std::string normal_path(const std::string& path) {
  std::vector<std::string> steps;
  for (std::string& step : split(lowercase(path), "/\\")) {
    if (step == ".." && !steps.empty()) steps.pop_back();
    if (step != ".." && step != ".") steps.push_back(std::move(step));
  }
  std::string normal;
  for (const std::string& step : steps) normal.append("/").append(step);
  return normal;
}

std::optional<size_t> find_part(const Archive& package, const std::string& path) {
  const std::vector<std::string>& members = package.members();
  const auto found = std::ranges::find(members, normal_path(path), normal_path);
  if (found == members.end()) return std::nullopt;
  return found - members.begin();
}

struct Relationships : XmlVisitor {
  bool open(const XmlElement& element) override {
    if (element.name() != "Relationship") return false;
    if (all.size() == kMaxArchiveMembers)
      throw InputError("the workbook has more than the limit of 10,000 parts");
    const auto value = [&](const char* name) {
      return element.attribute(name).substr(0, kLongestName);
    };
    const std::string target = value("Target");
    all.push_back({value("Id"), value("Type"), target.starts_with('/') ? target : folder + target});
    return false;
  }

  std::string folder;
  std::vector<Relationship> all;
};

}  // namespace

std::vector<Relationship> relationships_of(const Archive& package, const std::string& path) {
  Relationships found;
  found.folder = path.substr(0, path.rfind('/') + 1);
  const std::string list = found.folder + "_rels/" + path.substr(found.folder.size()) + ".rels";
  if (!path.empty() || find_part(package, list)) parse_part(package, list, found);
  return std::move(found.all);
}

void parse_part(const Archive& package, const std::string& path, XmlVisitor& visitor) {
  const std::optional<size_t> member = find_part(package, path);
  if (!member) throw InputError("the workbook lacks its part " + excerpt(path));
  parse_xml(decode(package.open(*member), "").utf8, visitor);
}

}  // namespace apsp2::client
