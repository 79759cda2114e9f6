// A sample of the first lines settles the file's structure, and an audit of every row confirms it
// at the end.
#include "client/input/table/table_reader.h"

#include <algorithm>
#include <utility>

#include "client/input/bytes/input_error.h"
#include "client/input/table/nameless.h"
#include "client/input/values/ids.h"
#include "client/input/values/ways.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

Edge negated_mirror(Edge entry) {
  std::swap(entry.source, entry.target);
  if (const auto value = parse_decimal(entry.cost)) entry.cost = shortest(0 - *value);
  return entry;
}

}  // namespace

TableReader::TableReader(LineReader lines, ReadOptions options, std::string origin)
    : options_(std::move(options)),
      origin_(std::move(origin)),
      lines_(std::move(lines)),
      banner_(read_banner(lines_)),
      matrix_(MatrixMarket::read_preamble(lines_)),
      structure_(find_structure()),
      records_([this](Line& line) { return lines_.next(line); }, structure_.dialect),
      audit_(structure_, options_),
      cost_trial_(options_.decimal_comma) {
  contents_.direction = matrix_ ? matrix_->direction() : banner_.direction;
  if (!structure_.warning.empty()) warnings_.push_back(structure_.warning);
  if (structure_.second_header) {
    warnings_.push_back("line " + std::to_string(structure_.second_header->line) +
                        " was taken for the columns' types or units, and is no edge");
  }
  choose_values();
  separate_sides();
  find_direction_column();
}

Structure TableReader::find_structure() {
  const std::vector<std::string> first_two = {"1", "2"};
  if (matrix_) {
    if (!options_.columns.empty() && options_.columns != first_two)
      throw InputError("Matrix Market has its ends in columns 1 and 2; leave out --columns");
    return matrix_->structure();
  }
  const Sample sample = take_sample(lines_, options_);
  if (banner_.is_konect && options_.columns.empty()) {
    if (banner_.removes_edges)
      throw InputError(
          "KONECT's dynamic networks, whose rows add and remove edges, are not supported");
    ReadOptions konect = options_;
    konect.columns = first_two;
    Structure structure = detect_structure(sample, konect);
    if (banner_.has_weights && structure.width > 2) structure.cost = 2;
    return structure;
  }
  if (!options_.header && !banner_.is_konect) counts_ = LeadingCounts::find(sample);
  std::optional<Structure> below = counts_ ? structure_below_counts(sample) : std::nullopt;
  holds_counts_ = below.has_value();
  return below ? std::move(*below) : detect_structure(sample, options_);
}

// Nothing if the sample already shows that the first rows are no counts.
std::optional<Structure> TableReader::structure_below_counts(Sample sample) {
  sample.rows.erase(sample.rows.begin(), sample.rows.begin() + counts_->rows().size());
  sample.usual_width = std::max<size_t>(sample.rows[0].fields.size(), 2);
  Structure structure;
  try {
    structure = detect_structure(sample, options_);
  } catch (const InputError&) {
    return std::nullopt;
  }
  if (structure.title_line != 0) return std::nullopt;
  LeadingCounts trial = *counts_;
  for (const Record& row : std::span(sample.rows).subspan(structure.has_header ? 1 : 0))
    trial.see_edge(row, structure.ends);
  if (!(sample.is_whole_file ? trial.matches() : trial.may_match())) return std::nullopt;
  return structure;
}

size_t TableReader::column_for(const std::string& wanted) const {
  const std::vector<std::string>& names = structure_.names;
  const Record shown = names.empty()
                           ? structure_.first_row
                           : Record{std::max<std::uint64_t>(structure_.first_row.line, 1), names};
  const size_t found = find_column(wanted, names, shown, structure_.width);
  if (found == structure_.ends[0] || found == structure_.ends[1])
    throw InputError("the column " + excerpt(wanted) + " is one of the edge's ends");
  return found;
}

void TableReader::choose_values() {
  const auto column = [&](const std::string& wanted) {
    return wanted.empty() ? std::nullopt : std::optional(column_for(wanted));
  };
  reverse_cost_ = column(options_.reverse_cost_column);
  id_ = column(options_.id_column);
  if (!options_.cost_column.empty() || structure_.cost == id_)
    structure_.cost = column(options_.cost_column);
  contents_.has_cost = structure_.cost.has_value();
  contents_.has_reverse_cost = reverse_cost_.has_value();
  contents_.has_id = id_.has_value();
  for (const std::string& wanted : options_.keep) {
    const size_t kept = kept_.emplace_back(column_for(wanted));
    const bool has_name = kept < structure_.names.size() && !structure_.names[kept].empty();
    contents_.kept.push_back(has_name ? structure_.names[kept]
                                      : "column_" + std::to_string(kept + 1));
  }
  if (!structure_.cost) find_left_out_costs();
}

void TableReader::find_left_out_costs() {
  if (banner_.has_weights && structure_.width > 2)
    warnings_.emplace_back("the weights were left out; --cost-column 3 keeps them");
  const std::vector<std::string>& names = structure_.names;
  const auto has_amount = [&](size_t column, bool may_be_moment) {
    return std::ranges::any_of(structure_.first_edges, [&](const Record& row) {
      return parse_cost(row.field(column)) && (may_be_moment || !is_moment(row.field(column)));
    });
  };
  for (size_t i = 0; i < std::min(names.size(), structure_.width); ++i) {
    if (i == structure_.ends[0] || i == structure_.ends[1] || i == id_ ||
        std::ranges::count(kept_, i) > 0)
      continue;
    const bool is_plainly_named = cost_likeness(names[i]) > 0;
    if (!may_name_costs(names[i]) || !has_amount(i, is_plainly_named)) continue;
    if (is_plainly_named || !left_out_cost_) left_out_cost_ = i;
    if (is_plainly_named) break;
  }
}

// Where each side counts for itself, equal ids are different vertices.
void TableReader::separate_sides() {
  const auto [source, target] = structure_.ends;
  if (banner_.has_two_sides || (matrix_ && matrix_->has_two_sides())) {
    prefixes_ = {source == 0 ? "L" : "R", source == 0 ? "R" : "L"};
  } else if (std::max(source, target) < structure_.names.size()) {
    const std::string& name = structure_.names[source];
    if (name.find(":START_ID") != std::string::npos) contents_.direction = Direction::kDirected;
    const std::string from = id_space(name);
    const std::string to = id_space(structure_.names[target]);
    // "from.id" and "to.id" name roles, not kinds.
    if (from.empty() || to.empty() || from == to || find_end_names({from, to})) return;
    if (structure_.width > 2 && options_.columns.empty()) {
      prefixes_ = {from + ":", to + ":"};
    } else {
      warnings_.push_back("the ends are of two kinds, " + excerpt(from) + " and " + excerpt(to) +
                          ", and an id that both have became one vertex");
    }
  }
}

void TableReader::find_direction_column() {
  const std::string& wanted = options_.direction_column;
  if (wanted == kNoDirectionColumn) return;
  if (!wanted.empty()) {
    directions_.emplace(column_for(wanted), /*was_asked_for=*/true);
  } else if (is_from_osmnx(structure_.names)) {
    contents_.direction = Direction::kDirected;
  } else if (!reverse_cost_) {
    if (const auto found = DirectionColumn::find(structure_, warnings_))
      directions_.emplace(*found, /*was_asked_for=*/false);
  }
}

bool TableReader::next(Edge& edge) {
  while (next_edge(edge)) {
    if (options_.text_ids || audit_.has_true_text() ||
        (!is_whole_with_exponent(edge.source) && !is_whole_with_exponent(edge.target)))
      return true;
    put_edge(edge, put_off_);
  }
  if (!std::exchange(concluded_, true)) conclude();
  return next_put_off(edge);
}

bool TableReader::next_edge(Edge& edge) {
  if (mirrored_) {
    edge = std::move(*mirrored_);
    mirrored_.reset();
    return true;
  }
  if (!next_row()) return directions_ && directions_->next_way_back(edge);
  make_edge(edge);
  if (directions_) directions_->direct(edge, row_);
  if (matrix_ && matrix_->is_skew() && edge.source != edge.target) mirrored_ = negated_mirror(edge);
  return true;
}

bool TableReader::next_row() {
  while (!at_end_ && records_.next(row_)) {
    if (row_.is_comment) {
      audit_.see_comment(row_);
    } else if (!is_above_edges()) {
      if (counts_ && row_.line > counts_->rows().back().line)
        counts_->see_edge(row_, structure_.ends);
      return true;
    }
  }
  if (!std::exchange(at_end_, true) && holds_counts_ && !counts_->matches()) {
    holds_counts_ = false;
    false_counts_.assign(counts_->rows().rbegin(), counts_->rows().rend());
  }
  if (false_counts_.empty()) return false;
  row_ = std::move(false_counts_.back());
  false_counts_.pop_back();
  return true;
}

bool TableReader::is_above_edges() const {
  if (row_.line < structure_.first_row.line) return true;
  // Joined files repeat their header.
  if (structure_.second_header && row_.fields == structure_.second_header->fields) return true;
  return structure_.has_header && row_.fields == structure_.first_row.fields;
}

void TableReader::check_row() const {
  size_t last_used = std::max({structure_.ends[0], structure_.ends[1], id_.value_or(0),
                               structure_.cost.value_or(0), reverse_cost_.value_or(0)});
  for (const size_t column : kept_) last_used = std::max(last_used, column);
  if (!row_.has_width(structure_.width) &&
      !(structure_.is_ragged && last_used < row_.fields.size())) {
    const size_t found = row_.fields.size() < structure_.width ? row_.fields.size() : row_.filled();
    std::string cause = "expected " + std::to_string(structure_.width) + " fields separated by " +
                        delimiter_name(structure_.dialect.delimiter) + " but found " +
                        std::to_string(found) + ", starting with " + excerpt(row_.fields[0]);
    if (structure_.width == 2 && lacks_some_costs({&row_, 1})) {
      cause += "; some rows have a cost and some have none";
    } else if (row_.line == structure_.first_row.line && row_.could_be_title()) {
      cause += "; if this is a title, pass --skip " + std::to_string(row_.line);
    } else if (found > structure_.width && structure_.dialect.delimiter == kSpaces) {
      cause += "; an adjacency list needs its extension or --format";
    }
    throw InputError(row_.line, cause);
  }
  for (const size_t column : structure_.ends) {
    if (row_.fields[column].empty()) {
      throw InputError(row_.line, "column " + std::to_string(column + 1) +
                                      " is empty, and an edge needs two ends");
    }
    if (matrix_) matrix_->check_index(row_.line, column, row_.fields[column]);
    if (!options_.text_ids && is_spreadsheet_error(row_.fields[column])) {
      throw InputError(row_.line, cell_name(column) + " holds " + excerpt(row_.fields[column]) +
                                      ", the missing value of a formula that failed; correct it, "
                                      "or pass --text-ids to keep every id as written");
    }
  }
}

// "cell B3" in a sheet, and "column 2" in text.
std::string TableReader::cell_name(size_t column) const {
  if (origin_.empty()) return "column " + std::to_string(column + 1);
  std::string letters;
  for (size_t rest = column + 1; rest > 0; rest = (rest - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
  return "cell " + letters + std::to_string(row_.line);
}

void TableReader::make_edge(Edge& edge) {
  check_row();
  if (options_.integer_ids) {
    for (const size_t column : structure_.ends) make_integer(row_.line, row_.fields[column]);
  }
  audit_.see_edge(row_);
  ++rows_read_;
  edge.line = row_.line;
  edge.source.assign(prefixes_[0]).append(row_.fields[structure_.ends[0]]);
  edge.target.assign(prefixes_[1]).append(row_.fields[structure_.ends[1]]);
  if (structure_.cost) edge.cost = row_.fields[*structure_.cost];
  if (left_out_cost_) cost_trial_.see(row_.line, row_.field(*left_out_cost_));
  if (reverse_cost_) edge.reverse_cost = row_.fields[*reverse_cost_];
  if (id_) edge.id = row_.fields[*id_];
  edge.kept.resize(kept_.size());
  for (size_t i = 0; i < kept_.size(); ++i) edge.kept[i] = row_.fields[kept_[i]];
}

void TableReader::conclude() {
  if (matrix_) matrix_->check_entry_count(rows_read_);
  audit_.conclude();
  if (left_out_cost_) {
    warnings_.push_back(
        cost_trial_.warning("the column " + excerpt(structure_.names[*left_out_cost_]),
                            "--cost-column " + std::to_string(*left_out_cost_ + 1)));
  }
  if (directions_) {
    contents_.direction = directions_->direction();
    directions_->conclude(warnings_);
  }
  if (banner_.rows && static_cast<std::uint64_t>(*banner_.rows) != rows_read_) {
    warnings_.push_back("the file declares " + counted(*banner_.rows, "edge", "edges") +
                        " but has " + grouped(rows_read_));
  }
  if (counts_ && !holds_counts_ && counts_->nearly_matches()) {
    const std::string line = std::to_string(counts_->rows().back().line);
    warnings_.push_back("line " + line + " was read as an edge; if it counts " + counts_->claim() +
                        ", pass --skip " + line);
  }
}

bool TableReader::next_put_off(Edge& edge) {
  if (!take_edge(put_off_, edge)) return false;
  if (audit_.has_true_text()) return true;
  for (std::string* id : {&edge.source, &edge.target}) {
    if (!is_whole_with_exponent(*id)) continue;
    const std::string written = *id;
    make_integer(edge.line, *id);
    if (std::exchange(restored_any_, true)) continue;
    warnings_.push_back("ids such as " + excerpt(written) + " on line " +
                        std::to_string(edge.line) + " were read as integers, that one as " + *id +
                        "; --text-ids keeps them as written");
  }
  return true;
}

std::string TableReader::description() const {
  const std::string sides = prefixes_[0].empty()
                                ? ""
                                : "; two sides, whose ids start with " + excerpt(prefixes_[0]) +
                                      " and " + excerpt(prefixes_[1]);
  if (matrix_) return "Matrix Market" + sides;
  const auto number = [](size_t column) { return std::to_string(column + 1); };
  std::string text = banner_.is_konect ? "KONECT; " : origin_.empty() ? "" : origin_ + "; ";
  text += "columns " + number(structure_.ends[0]) + " and " + number(structure_.ends[1]);
  if (origin_.empty()) text += ", separated by " + delimiter_name(structure_.dialect.delimiter);
  if (structure_.cost) text += "; costs in column " + number(*structure_.cost);
  if (directions_) text += "; " + directions_->description();
  if (holds_counts_) {
    text += "; line " + std::to_string(counts_->rows()[0].line) + " counts the " +
            counts_->claim() + " and is no edge, unless you pass --no-header";
  }
  if (structure_.title_line != 0)
    text += "; title on line " + std::to_string(structure_.title_line);
  const std::uint64_t header =
      structure_.has_header ? structure_.first_row.line : structure_.names_comment_line;
  if (header != 0) text += "; header on line " + std::to_string(header);
  if (header == 0 && !holds_counts_) text += "; no header";
  return text + sides;
}

}  // namespace apsp2::client
