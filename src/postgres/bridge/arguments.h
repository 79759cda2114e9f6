#pragma once

#include "postgres/bridge/text.h"

namespace apsp2::pg {

// Hands out a call's arguments in order.
class Arguments {
 public:
  explicit Arguments(FunctionCallInfo fcinfo, int first = 0) : fcinfo_(fcinfo), taken_(first) {}

  std::optional<Datum> datum() {
    const NullableDatum argument = next();
    return argument.isnull ? std::nullopt : std::optional(argument.value);
  }

  // Of the argument that was handed out last.
  Oid last_type() const { return call(get_fn_expr_argtype, fcinfo_->flinfo, taken_ - 1); }

  OptionalText text() {
    const NullableDatum argument = next();
    return argument.isnull ? OptionalText() : from_text(argument.value);
  }

  template <class Integer>
  std::optional<Integer> integer() {
    const NullableDatum argument = next();
    if (argument.isnull) return std::nullopt;
    return static_cast<Integer>(argument.value);
  }

  std::optional<bool> boolean() {
    const NullableDatum argument = next();
    return argument.isnull ? std::nullopt : std::optional(DatumGetBool(argument.value));
  }

  std::optional<double> number() {
    const NullableDatum argument = next();
    return argument.isnull ? std::nullopt : std::optional(DatumGetFloat8(argument.value));
  }

 private:
  // Those that an earlier release's overload lacks are NULL.
  NullableDatum next() {
    return taken_ < fcinfo_->nargs ? fcinfo_->args[taken_++] : NullableDatum{0, true};
  }

  FunctionCallInfo fcinfo_;
  int taken_;
};

inline void require_range(const char* name, std::optional<int64> value, int64 least, int64 most) {
  if (!value || (*value >= least && *value <= most)) return;
  throw Error{ERRCODE_INVALID_PARAMETER_VALUE, sentence(name, " is out of range"),
              sentence("It is ", *value, '.'),
              most >= PG_INT32_MAX ? sentence("Give ", least, " or more.")
                                   : sentence("Give a number from ", least, " to ", most, '.')};
}

inline void require_cost(const char* name, std::optional<double> value) {
  if (!value || *value >= 0) return;
  throw Error{ERRCODE_INVALID_PARAMETER_VALUE, sentence(name, " is out of range"),
              "It is " + shortest_text(*value) + '.', "Give 0 or more."};
}

}  // namespace apsp2::pg
