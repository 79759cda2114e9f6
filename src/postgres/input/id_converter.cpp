#include "postgres/input/id_converter.h"

namespace apsp2::pg {
namespace {

// 7.00 is the integer 7.
void drop_zero_fraction(char* number) {
  char* point = std::strchr(number, '.');
  if (point != nullptr && point[1 + std::strspn(point + 1, "0")] == 0) *point = 0;
}

void drop_padding(char* text) {
  for (size_t size = std::strlen(text); size > 0 && text[size - 1] == ' ';) text[--size] = 0;
}

bool is_date_or_time(Oid type) {
  return call(TypeCategory, type) == TYPCATEGORY_DATETIME;
}

}  // namespace

IdConverter::IdConverter(Oid from, Oid to, int32 typmod) : from_(from), to_(to), typmod_(typmod) {
  const Oid base = call(getBaseType, from);
  is_identity_ = (from == to || base == to) && typmod < 0;
  between_integers_ = is_integer_type(base) && is_integer_type(to);
  drops_zero_fraction_ = base == NUMERICOID && is_integer_type(call(getBaseType, to));
  drops_padding_ = base == BPCHAROID;
  may_round_ = !is_identity_ && base != to && is_date_or_time(base) && is_date_or_time(to);
  // Other types' input can run a domain's checks, and only an abort cleans up after those.
  const char kind = call(get_typtype, to);
  fails_cleanly_ =
      (kind == TYPTYPE_BASE && call(get_element_type, to) == InvalidOid) || kind == TYPTYPE_ENUM;
  bool is_varlena = false;
  call(getTypeOutputInfo, from, &output_, &is_varlena);
  call(getTypeInputInfo, to, &input_, &input_parameter_);
}

Datum IdConverter::convert(Datum id) const {
  if (is_identity_ || (between_integers_ && fits_integer_type(id, to_))) return id;
  return call([&] {
    char* text = OidOutputFunctionCall(output_, id);
    if (drops_zero_fraction_) drop_zero_fraction(text);
    if (drops_padding_) drop_padding(text);
    return OidInputFunctionCall(input_, text, input_parameter_, typmod_);
  });
}

std::optional<Datum> IdConverter::try_convert(Datum id) const {
  try {
    const Datum converted = convert(id);
    if (!may_round_) return converted;
    // A date's input takes a timestamp's text, and leaves out the time.
    const Oid base = call(getBaseType, from_);
    const Datum back = IdConverter(to_, base).convert(converted);
    return are_equal_ids({base}, id, back) ? std::optional(converted) : std::nullopt;
  } catch (const PendingError&) {
    if (!fails_cleanly_ || ERRCODE_TO_CATEGORY(geterrcode()) != ERRCODE_DATA_EXCEPTION) throw;
    discard_pending_error();
    return std::nullopt;
  }
}

}  // namespace apsp2::pg
