// Any bytes give either clean edges or a one-line InputError, and the edges survive being written
// as CSV and read again. The first byte picks the options, and the second how the rest is
// presented. A file of each format is mixed in, since chance would not find their first lines.
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>

#include "client/input/bytes/input_error.h"
#include "client/input/bytes/limits.h"
#include "client/input/edge_list.h"
#include "client/input/table/record_reader.h"
#include "client/text/text.h"
#include "samples.h"

extern "C" size_t LLVMFuzzerMutate(std::uint8_t* data, size_t size, size_t most);

namespace apsp2::client {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

ReadOptions options_from(std::uint8_t bits) {
  ReadOptions options;
  if ((bits & 3) == 1) options.columns = {"3", "1"};
  if ((bits & 3) == 2) options.columns = {"a", "b"};
  options.integer_ids = (bits & 3) == 3;
  if ((bits & 4) != 0) options.header = (bits & 8) != 0;
  if ((bits & 16) != 0) options.encoding = "windows-1252";
  if ((bits & 32) != 0) options.comment_marks = "";
  if ((bits & 64) != 0) options.delimiter = kSpaces;
  if ((bits & 128) != 0) options.skip_lines = 1;
  return options;
}

enum Presentation : char {
  kPlain,
  kAsSheet,
  kAsStrings,
  kWithValues,
  kAsAdjacencyList,
  kAsAttributeList,
  kAsMatrix,
  kAsMetis,
  kWithKeptValues,
  kKinds
};

// Inside a workbook the bytes are packed afresh, or their checksum would stop every change.
std::string present(std::uint8_t kind, const std::string& bytes, ReadOptions& options) {
  if (kind == kAsSheet) return workbook({{"S", bytes}});
  if (kind == kAsStrings) return workbook({{"S", kSheetRows}}, bytes);
  if (kind == kAsAdjacencyList) options.format = "adjlist";
  if (kind == kAsMatrix) options.format = "matrix";
  if (kind == kAsMetis) options.format = "metis";
  if (kind == kWithKeptValues) {
    options.direction_column = "oneway";
    options.keep = {"at", "oneway"};
  }
  if (kind == kAsAttributeList) {
    options.format = "networkx";
    options.cost_column = "weight";
  }
  if (kind == kWithValues) {
    options.cost_column = "cost";
    options.reverse_cost_column = "4";
    options.id_column = "id";
  }
  return bytes;
}

const std::vector<std::string>& seeds() {
  const auto seed = [](Presentation kind, const std::string& bytes) {
    return std::string{'\0', kind} + bytes;
  };
  static const std::vector<std::string> all = {
      seed(kPlain, kGraphml),
      seed(kPlain, kGexf),
      seed(kPlain, kGml),
      seed(kPlain, kPajek),
      seed(kPlain, kPajekMatrix),
      seed(kPlain, kDimacs),
      seed(kPlain, kSif),
      seed(kPlain, kKonect),
      seed(kPlain, kNodeLink),
      seed(kPlain, kCytoscape),
      seed(kPlain, kJsonLines),
      seed(kPlain, R"({"nodes": [{"name": "a"}, "b"], "edges": [{"source": 0, "target": 1}]})"),
      seed(kPlain, kTntp),
      seed(kPlain, kMetis),
      seed(kAsMetis, kMetis),
      seed(kPlain, kSquareMatrix),
      seed(kPlain, "a,0,2,5\nb,2,0,\nc,5,,0\n"),
      seed(kPlain, ",tea,ale\nann,0,1\nbo,1,1\ncy,1,0\n"),
      seed(kPlain, R"({"u": 1, "v": 2, "metadata": {"u": [{}], "km": "1,250"}, "cost": 1})"),
      seed(kAsMatrix, "0 1 0\n2 0 0\n"),
      seed(kPlain, "from,to,directed\nint,int,\n1,2,0\n2,3,-1\n"),
      seed(kPlain, compressed("zstd", "1,2\n") + std::string(4, '\0')),
      seed(kWithKeptValues, "u,v,oneway,at\n1,2,no,2024-02-29T09:30:00.5+01:00\n2,3,1,0.5\n"),
      seed(kWithKeptValues, R"([{"u": 1, "v": 2, "oneway": -1, "at": [1, null]}])"),
      seed(kAsSheet, kSheetRows),
      seed(kAsStrings, kSharedStrings),
      seed(kAsAdjacencyList, kSif),
      seed(kAsAttributeList, "0 1 {'kind': 'a, b', 'weight': 4}\n1 2 {}\n"),
      seed(kWithValues, "from_a;to_a;cost;back;id\n1;1E+05;0,5;-1;7\n2;K\xF6ln;inf;;x\n"),
      seed(kPlain, "4 3\n1 2 0.5\n2 3 1\n3 4 2\n"),
      seed(kPlain, "#:START_ID(A),n:int,:END_ID(B)\n1,2,3\n"),
      seed(kPlain, "%%MatrixMarket matrix coordinate real general\n% 3 3 2\n1 1 1\n3 2 7\n"),
      seed(kPlain, packed("zip", nullptr, {{"a.txt", "x"}, {"edges", "1 2"}})),
      seed(kPlain, packed("ustar", nullptr, {{"out.x", kKonect}}))};
  return all;
}

void check_cost(const std::string& cost) {
  char* end = nullptr;
  require(!std::isnan(std::strtod(cost.c_str(), &end)) && end == cost.data() + cost.size());
}

// "--cost-column NAME keeps it" must be true.
void follow_advice(std::string_view warning, const std::string& bytes, ReadOptions options) {
  constexpr std::string_view kBefore = " was left out; --cost-column ";
  constexpr std::string_view kAfter = " keeps it";
  const size_t start = warning.find(kBefore);
  if (start == std::string_view::npos || !warning.ends_with(kAfter)) return;
  warning.remove_suffix(kAfter.size());
  options.cost_column = warning.substr(start + kBefore.size());
  if (shell_word(options.cost_column) != options.cost_column) return;
  std::istringstream in(bytes);
  try {
    EdgeList edges(in, options);
    require(edges.contents().has_cost);
    while (edges.next() != nullptr) continue;
  } catch (const InputError&) {
    require(false);
  }
}

std::string as_quoted_csv(const std::string& bytes, const ReadOptions& options) {
  std::istringstream in(bytes);
  EdgeList edges(in, options);
  std::string csv;
  while (const Edge* edge = edges.next()) {
    check_cost(edge->cost);
    check_cost(edge->reverse_cost);
    require(is_utf8(edge->id) && edge->id.find('\0') == std::string::npos);
    require(edge->kept.size() == edges.contents().kept.size());
    for (const std::string& value : edge->kept)
      require(is_utf8(value) && value.find('\0') == std::string::npos);
    for (const std::string& id : {edge->source, edge->target}) {
      require(!id.empty() && is_utf8(id) && id.find('\0') == std::string_view::npos);
      require(!edges.integer_ids_so_far() || std::to_string(std::stoll(id)) == id);
      csv += '"';
      for (const char c : id) csv.append(c == '"' ? 2 : 1, c);
      csv += "\",";
    }
    csv.back() = '\n';
  }
  if (options.cost_column.empty()) {
    for (const std::string& warning : edges.warnings()) follow_advice(warning, bytes, options);
  }
  return csv;
}

void check(const std::string& bytes, const ReadOptions& options) {
  std::string csv;
  try {
    csv = as_quoted_csv(bytes, options);
  } catch (const InputError& error) {
    require(printable(error.what()) == error.what());
    return;
  }
  // Quoting can push a line past the limit, and a label may hold what the line reader would change.
  if (csv.size() > kMaxLineBytes || csv.find('\r') != std::string::npos ||
      csv.find("\n\xEF\xBB\xBF") != std::string::npos)
    return;
  require(as_quoted_csv(csv, {.delimiter = ',',
                              .header = false,
                              .comment_marks = "",
                              .text_ids = true,
                              .format = "table"}) == csv);
}

}  // namespace
}  // namespace apsp2::client

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  namespace client = apsp2::client;
  if (size < 2) return 0;
  client::ReadOptions options = client::options_from(data[0]);
  const std::string bytes =
      client::present(data[1] % client::kKinds, {data + 2, data + size}, options);
  client::check(bytes, options);
  return 0;
}

extern "C" size_t LLVMFuzzerCustomMutator(std::uint8_t* data, size_t size, size_t most,
                                          unsigned random) {
  constexpr unsigned kRarity = 50;
  const std::vector<std::string>& seeds = apsp2::client::seeds();
  const std::string& seed = seeds[random / kRarity % seeds.size()];
  if (random % kRarity != 0 || seed.size() > most) return LLVMFuzzerMutate(data, size, most);
  std::copy(seed.begin(), seed.end(), data);
  return seed.size();
}
