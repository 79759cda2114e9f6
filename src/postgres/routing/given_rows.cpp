#include "postgres/routing/given_rows.h"

#include "postgres/input/columns.h"
#include "postgres/input/numbers.h"

namespace apsp2::pg {

std::optional<size_t> GivenRows::find(const Meaning& meaning) const {
  for (const char* name : {meaning.name, meaning.pgrouting_name}) {
    const auto has_name = [&](const Column& column) { return lowercase(column.name) == name; };
    if (std::ranges::any_of(source_.columns(), has_name))
      return named_column(source_, source_.argument(), name);
  }
  return std::nullopt;
}

void GivenRows::choose(std::initializer_list<Meaning> meanings) {
  std::vector<std::optional<size_t>> found;
  std::vector<std::string> names;
  bool is_in_order = source_.columns().size() == meanings.size();
  for (const Meaning& meaning : meanings) {
    is_in_order &= found.emplace_back(find(meaning)).value_or(names.size()) == names.size();
    names.emplace_back(meaning.name);
  }
  const bool is_short = source_.columns().size() < meanings.size() && !found.front();
  for (size_t index = 0; index < found.size(); ++index) {
    if (!found[index] && !is_in_order) {
      throw Error{ERRCODE_UNDEFINED_COLUMN,
                  source_.label() + (is_short ? " has too few columns"
                                              : " has no column " + in_quotes(names[index])),
                  source_.describe_columns(),
                  sentence("Give ", source_.argument(), " the columns ", listed(names), '.')};
    }
    take(found[index].value_or(index), std::data(meanings)[index].kind, names[index].c_str());
  }
}

void GivenRows::take(size_t column, Kind kind, const char* name) {
  const Column& given = source_.columns()[column];
  names_.push_back(name != nullptr ? name : given.name);
  const Oid type = call(getBaseType, given.type.type);
  // A bare literal or NULL in a query is text.
  const auto require = [&](bool fits, const char* wanted, Oid read_as) {
    if (fits || type == TEXTOID) return wanted_.push_back({column, read_as});
    throw Error{ERRCODE_DATATYPE_MISMATCH,
                sentence("the column ", in_quotes(names_.back()), " of ", source_.label(),
                         " must hold ", wanted),
                sentence("It is of type ", call(format_type_be, given.type.type), '.'),
                "Pass a query that casts it, or leaves it out."};
  };
  switch (kind) {
    case kInteger:
      return require(is_integer_type(type), "integers", INT8OID);
    case kIntegers:
      return require(is_integer_type(call(get_element_type, type)), "arrays of integers",
                     INT8ARRAYOID);
    case kNumber:
      return require(is_number_type(type), "numbers", type_to_read_number(type));
    case kVertex:
      return require(call(get_typtype, type) != TYPTYPE_PSEUDO, "ids", type);
  }
}

void GivenRows::read(const std::function<void(const Row&)>& visit) const {
  const Arena scratch;
  uint64_t number = 0;
  source_.read(wanted_, [&](const Datum* values, const bool* nulls) {
    scratch.reset();
    const auto in_scratch = scratch.use();
    visit(Row(*this, ++number, values, nulls));
  });
}

std::string GivenRows::describe_row(uint64_t number) const {
  return sentence("row ", number, " of ", source_.label());
}

Error GivenRows::Row::fault(size_t index, const std::string& what, const std::string& detail,
                            const std::string& hint, int sqlstate) const {
  const std::string& name = rows_.names_[index];
  return {sqlstate, sentence(in_quotes(name), " in ", rows_.describe_row(number_), ' ', what),
          detail, hint};
}

Datum GivenRows::Row::value(size_t index) const {
  if (!nulls_[index]) return values_[index];
  throw fault(index, "is NULL", sentence("Each row of ", rows_.source_.argument(), " needs it."),
              "Give it a value, or leave the row out.", ERRCODE_NULL_VALUE_NOT_ALLOWED);
}

double GivenRows::Row::real(size_t index) const {
  const double number = number_in(value(index), rows_.type(index));
  // Adding zero turns -0 into 0.
  if (!std::isnan(number)) return number + 0.0;
  throw fault(index, "is NaN",
              sentence("Each row of ", rows_.source_.argument(), " needs a number."),
              "Correct it, or leave the row out.");
}

}  // namespace apsp2::pg
