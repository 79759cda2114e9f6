// The zip file around a workbook (ECMA-376, part 2). Its parts name each other in relationships.
#pragma once

#include <string>
#include <vector>

#include "client/input/bytes/archive.h"
#include "client/input/formats/xml.h"

namespace apsp2::client {

struct Relationship {
  std::string id;
  std::string type;
  std::string path;  // from the root of the package
};

// Those of one part, or of the package itself if `path` is empty.
std::vector<Relationship> relationships_of(const Archive& package, const std::string& path);

void parse_part(const Archive& package, const std::string& path, XmlVisitor& visitor);

}  // namespace apsp2::client
