// What an id looks like.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace apsp2::client {

// Written exactly as PostgreSQL prints a bigint, so no two such ids become one.
bool is_plain_integer(std::string_view id);

// The value of a plain integer that is not negative.
std::optional<std::int64_t> as_count(std::string_view text);

// A number with a decimal point or a decimal comma.
std::optional<double> parse_decimal(std::string_view text);

// 1,000 or 12.345.678
bool has_thousands_separators(std::string_view text);

// Any decimal number: 007, -1.5, 2,5 or 1e9.
bool is_number(std::string_view id);

// A whole number after a spreadsheet has been at it: 12.0, 1E+03, 1,000, or in full-width digits.
bool is_reformatted_integer(std::string_view id);

// The plain form of 12.0, 1e+05 or 007. Nothing for 1.000, which may be one or a thousand.
std::optional<std::string> as_plain_integer(std::string_view id);

// As as_plain_integer, but in place, and any other id is an error.
void make_integer(std::uint64_t line, std::string& id);

// A whole number with an exponent that has lost no digit: 1E+05 or 1.25e+02, but not 1.23E+05.
bool is_whole_with_exponent(std::string_view id);

// For a value that its file marks as a number: 12.0 and 1.2E7 become integers, unless digits may
// have been lost. Any other stays as it is.
std::string plain_number(std::string_view number);

// From 1800 to 2100.
bool is_year(std::string_view text);

// #N/A and the like, which start as a comment does.
bool is_spreadsheet_error(std::string_view id);

// NaN, NULL, \N and the like.
bool is_missing_value(std::string_view id);

// What a spreadsheet or R calls a row or column of sums.
bool names_totals(std::string_view label);

}  // namespace apsp2::client
