#include "client/input/table/audit.h"

#include "client/input/bytes/input_error.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// As in "(1, 2)", "1: 2" or "1 2;", whose marks are no part of the ids.
bool is_punctuated(std::string_view source, std::string_view target) {
  for (const std::string_view brackets : {"()", "[]", "{}"}) {
    if (source.starts_with(brackets[0]) && source.find(brackets[1]) == std::string_view::npos &&
        target.find(brackets[1]) != std::string_view::npos)
      return true;
  }
  return std::ranges::any_of(std::string_view(":;"), [&](char mark) {
    return source.ends_with(mark) != target.ends_with(mark);
  });
}

}  // namespace

// "#rust,#zig" may be two hashtags, where "# rust,zig" and "#source,target" are comments.
void Audit::see_comment(const Record& comment) {
  if (options_.comment_marks || first_edge_like_comment_) return;
  if (comment.line == structure_.names_comment_line) return;
  const std::string& first = comment.fields[0];
  const size_t word = first.find_first_not_of(structure_.dialect.comment_marks);
  if (word == std::string::npos || first[word] == ' ' || !comment.has_width(structure_.width))
    return;
  if (find_usual_names(comment_words(comment, structure_.dialect))) return;
  first_edge_like_comment_ = {comment.line, first};
}

void Audit::see_edge(const Record& row) {
  const std::string& label = row.fields[0];
  closing_total_.reset();
  if (edges_++ > 0 && !first_text_id_ && !label.empty() && !is_digit(label[0]) &&
      names_totals(label)) {
    closing_total_ = {row.line, label};
  }
  const std::string& source = row.fields[structure_.ends[0]];
  if (edges_ == 1) first_source_ = {row.line, source};
  all_are_punctuated_ =
      all_are_punctuated_ && is_punctuated(source, row.fields[structure_.ends[1]]);
  for (const size_t column : structure_.ends) see_id(row.line, row.fields[column]);
}

void Audit::see_id(std::uint64_t line, const std::string& id) {
  if (structure_.header_in_doubt && line != structure_.first_row.line) {
    for (const size_t column : structure_.ends)
      first_row_recurs_ |= id == structure_.first_row.fields[column];
  }
  if (has_true_text_ || is_plain_integer(id) || is_whole_with_exponent(id)) return;
  if (!first_text_id_) first_text_id_ = {line, id};
  if (!first_lost_integer_ && !as_plain_integer(id)) first_lost_integer_ = {line, id};
  has_true_text_ = !is_reformatted_integer(id) && !is_missing_value(id);
}

void Audit::conclude() const {
  if (structure_.header_in_doubt && structure_.has_header == first_row_recurs_) {
    const Record& row = structure_.first_row;
    throw InputError(row.line, "cannot tell whether " + excerpt(row.fields[structure_.ends[0]]) +
                                   " and " + excerpt(row.fields[structure_.ends[1]]) +
                                   " are column names or an edge; pass --header or --no-header");
  }
  if (first_edge_like_comment_ && has_true_text_) {
    const auto& [line, text] = *first_edge_like_comment_;
    throw InputError(line, "cannot tell whether " + excerpt(text) +
                               " is an id or starts a comment; "
                               "pass --comments none or --comments '#%'");
  }
  if (options_.text_ids) return;
  if (first_source_ && all_are_punctuated_) {
    throw InputError(first_source_->line,
                     "every row has brackets or other marks around its ids, as at " +
                         excerpt(first_source_->text) + "; remove them");
  }
  const std::string remedy = ", or pass --text-ids to keep every id as written";
  if (closing_total_) {
    throw InputError(closing_total_->line, excerpt(closing_total_->text) +
                                               " looks like a row of totals; remove it" + remedy);
  }
  if (first_text_id_ && !has_true_text_) {
    const auto [line, id] = first_lost_integer_.value_or(*first_text_id_);
    const char* kind = is_missing_value(id) ? " looks like a missing value among integer ids"
                                            : " looks like an integer id that was reformatted";
    const bool was_rounded = !is_missing_value(id) && id.find_first_of("eE") != std::string::npos;
    const char* fix = was_rounded            ? " and may have lost digits; correct it"
                      : as_plain_integer(id) ? "; pass --integer-ids to restore it"
                                             : "; correct it";
    throw InputError(line, excerpt(id) + kind + fix + remedy);
  }
}

}  // namespace apsp2::client
