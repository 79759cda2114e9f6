// xlsx (ECMA-376): the workbook lists its sheets, a file of relationships gives each one's path,
// and most text stands in a table of shared strings. Cells are taken as stored, not as formatted.
#include "client/input/formats/workbook.h"

#include <algorithm>
#include <charconv>
#include <deque>
#include <map>
#include <memory>

#include "client/input/bytes/input_error.h"
#include "client/input/bytes/limits.h"
#include "client/input/formats/entities.h"
#include "client/input/formats/package.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

constexpr std::int64_t kMaxRows = 1 << 20;
constexpr size_t kLongestName = 1000;

constexpr size_t kEscapeBytes = 7;

// Excel may write a unit of UTF-16 as _x000D_.
std::optional<std::uint32_t> escaped_unit(std::string_view text) {
  if (text.size() < kEscapeBytes || !text.starts_with("_x") || text[kEscapeBytes - 1] != '_')
    return std::nullopt;
  std::uint32_t unit = 0;
  const char* end = text.data() + kEscapeBytes - 1;
  if (std::from_chars(text.data() + 2, end, unit, 16).ptr != end) return std::nullopt;
  return unit;
}

void append_text(std::string_view piece, std::string& text) {
  while (!piece.empty()) {
    std::optional<std::uint32_t> code = escaped_unit(piece);
    size_t used = kEscapeBytes;
    if (code && *code >> 10 == 0xD800 >> 10) {
      const std::uint32_t low = escaped_unit(piece.substr(used)).value_or(0);
      if (low >> 10 == 0xDC00 >> 10) {
        code = 0x10000 + ((*code & 0x3FF) << 10) + (low & 0x3FF);
        used += kEscapeBytes;
      }
    }
    if (!code || !append_code(*code, text)) {
      text += piece[0];
      used = 1;
    }
    piece.remove_prefix(used);
  }
  if (text.size() > kMaxLineBytes) throw InputError("a cell is longer than the limit of 1 MiB");
}

// <rPh> holds a reading aid for Japanese, not the text.
bool is_text(const XmlElement& element) {
  return element.name() == "t" && !element.is_within("rPh");
}

[[noreturn]] void refuse_other_document() {
  throw InputError("of Office's formats only xlsx is supported; save the table as xlsx or CSV");
}

struct Index : XmlVisitor {
  struct Entry {
    std::string name;
    std::string relationship;
    bool is_hidden;
  };

  bool open(const XmlElement& element) override {
    const auto value = [&](const char* name) {
      return element.attribute(name).substr(0, kLongestName);
    };
    if (element.path[0] != "workbook") refuse_other_document();
    if (sheets.size() > kMaxArchiveMembers)
      throw InputError("the workbook has more than the limit of 10,000 parts");
    if (element.is("sheets", "sheet"))
      sheets.push_back({value("name"), value("id"), !is_one_of(value("state"), {"", "visible"})});
    return false;
  }

  std::vector<Entry> sheets;
};

std::string main_part(const Archive& workbook) {
  for (const Relationship& link : relationships_of(workbook, "")) {
    if (!link.type.ends_with("/officeDocument")) continue;
    if (link.path.ends_with(".bin")) refuse_other_document();
    return link.path;
  }
  if (!workbook.find("xl/workbook.xml")) refuse_other_document();
  return "xl/workbook.xml";
}

struct SharedStrings : XmlVisitor {
  bool open(const XmlElement& element) override { return is_text(element); }

  void close(const XmlElement& element, const std::string& text) override {
    append_text(text, pending);
    if (element.name() != "si") return;
    bytes += sizeof(std::string) + pending.size();
    if (bytes > kMaxNameBytes)
      throw InputError("the workbook's text takes more than the limit of 512 MiB; save it as CSV");
    all.push_back(std::exchange(pending, {}));
  }

  std::deque<std::string> all;
  std::string pending;
  size_t bytes = 0;
};

// Turns cells into CSV. The rows wait in a spool, since each is padded to the widest.
class Cells : public XmlVisitor {
 public:
  Cells(const SharedStrings& strings, ExpansionLimit limit)
      : strings_(&strings), limit_(std::move(limit)) {}

  // A cover sheet has one column at most.
  bool could_hold_edges() const { return width_ >= 2; }

  bool open(const XmlElement& element) override {
    if (element.is("sheetData", "row")) {
      const std::int64_t number = as_count(element.attribute("r")).value_or(row_ + 1);
      if (number <= row_ || number > kMaxRows)
        throw InputError("the sheet's rows are out of order");
      row_ = number;
      column_ = filled_ = 0;
      line_.clear();
    } else if (element.is("row", "c")) {
      move_to(element.attribute("r"));
      type_ = element.attribute("t");
      value_.clear();
    }
    return element.is("c", "v") || is_text(element);
  }

  void close(const XmlElement& element, const std::string& text) override {
    append_text(text, value_);
    if (element.is("row", "c") && !value_.empty()) add_cell();
    if (!element.is("sheetData", "row") || filled_ == 0) return;
    for (const std::string& item : {std::to_string(row_), std::to_string(filled_), line_})
      rows_.put(item);
    limit_.check(rows_.size());
    width_ = std::max(width_, filled_);
  }

  std::string next() {
    std::string csv;
    std::string row;
    std::string filled;
    while (csv.size() < kChunkBytes && rows_.take(row) && rows_.take(filled) && rows_.take(line_)) {
      for (const std::int64_t number = std::stoll(row); ++given_ < number;) csv += '\n';
      csv.append(line_).append(width_ - std::stoull(filled), ',') += '\n';
    }
    return csv;
  }

 private:
  // "AB12" is in column 28. A cell without a reference follows the one before.
  void move_to(const std::string& reference) {
    size_t column = 0;
    for (size_t i = 0; i < reference.size() && is_upper(reference[i]) && column <= kMaxFields; ++i)
      column = 26 * column + (reference[i] - 'A' + 1);
    if (column == 0) column = column_ + 1;
    if (column <= column_ || column > kMaxFields)
      throw InputError(row_, "the sheet's cells are out of order");
    column_ = column;
  }

  void add_cell() {
    if (type_ == "s") {
      const std::optional<std::int64_t> index = as_count(value_);
      if (!index || static_cast<size_t>(*index) >= strings_->all.size())
        throw InputError(row_, "a cell refers to text that the workbook lacks");
      value_ = strings_->all[*index];
    } else if (type_ == "b") {
      value_ = value_ == "0" ? "FALSE" : "TRUE";
    } else if (is_one_of(type_, {"", "n"})) {
      value_ = plain_number(value_);
    }
    const std::string_view text = trim(value_);
    if (text.empty()) return;
    line_.append(column_ - std::max<size_t>(filled_, 1), ',');
    append_field(text, ',', line_);
    filled_ = column_;
    if (line_.size() > kMaxLineBytes)
      throw InputError(row_, "the row is longer than the limit of 1 MiB");
  }

  const SharedStrings* strings_;  // used only while the sheet is parsed
  ExpansionLimit limit_;
  Spool rows_;
  size_t width_ = 0;
  std::int64_t row_ = 0;
  std::int64_t given_ = 0;
  size_t column_ = 0;
  size_t filled_ = 0;
  std::string type_;
  std::string value_;
  std::string line_;
};

std::vector<Index::Entry> candidates(const Index& index, const std::string& wanted) {
  std::vector<Index::Entry> named;
  std::vector<Index::Entry> shown;
  std::vector<std::string> names;
  for (const Index::Entry& sheet : index.sheets) {
    const std::string name = lowercase(sheet.name);
    const bool says_edges = name.starts_with("edge") || name.starts_with("relation") ||
                            is_one_of(name, {"links", "connections", "arcs"});
    if (wanted.empty() ? says_edges && !sheet.is_hidden : name == lowercase(wanted))
      named.push_back(sheet);
    if (!sheet.is_hidden) shown.push_back(sheet);
    names.push_back(sheet.name);
  }
  if (named.empty() && !wanted.empty())
    throw InputError("there is no sheet " + excerpt(wanted) + "; the sheets are " + listed(names));
  std::stable_partition(shown.begin(), shown.end(), [](const Index::Entry& sheet) {
    return !is_one_of(lowercase(sheet.name), {"nodes", "node list", "vertices", "elements"});
  });
  return named.empty() ? shown : named;
}

}  // namespace

Sheet read_sheet(const Archive& workbook, const std::string& wanted,
                 std::vector<std::string>& warnings) {
  Index index;
  const std::string index_path = main_part(workbook);
  parse_part(workbook, index_path, index);
  std::map<std::string, std::string> paths;
  std::string strings_path;
  for (const Relationship& link : relationships_of(workbook, index_path)) {
    paths[link.id] = link.path;
    if (link.type.ends_with("/sharedStrings")) strings_path = link.path;
  }
  SharedStrings strings;
  if (!strings_path.empty()) parse_part(workbook, strings_path, strings);

  constexpr size_t kMostEmptySheets = 10;
  const std::vector<Index::Entry> sheets = candidates(index, wanted);
  for (size_t i = 0; i < std::min(sheets.size(), kMostEmptySheets); ++i) {
    auto cells = std::make_shared<Cells>(strings, workbook.limit());
    parse_part(workbook, paths[sheets[i].relationship], *cells);
    if (!cells->could_hold_edges()) continue;
    std::vector<std::string> others;
    for (size_t later = i + 1; later < sheets.size(); ++later) others.push_back(sheets[later].name);
    if (!others.empty())
      warnings.push_back("the workbook also has " + listed(others) + "; --sheet reads another one");
    return {sheets[i].name, workbook.limit().guard(ByteStream::of(std::move(cells)))};
  }
  throw InputError("found no sheet with two columns, so no edges");
}

}  // namespace apsp2::client
