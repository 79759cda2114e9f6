// The table of methods. A method is declared only here, so none can be used but not listed.
#pragma once

#include "core/methods/method.h"

namespace apsp2 {

extern const Method *const kPipeline, *const kPaper, *const kExact, *const kOracle, *const kLabels;
inline const Method* const kMethods[] = {kPipeline, kPaper, kExact, kOracle, kLabels};

// Or nullptr.
inline const Method* method_named(std::string_view name) {
  const auto* found = std::ranges::find(kMethods, name, &Method::name);
  return found == std::end(kMethods) ? nullptr : *found;
}

inline const Method* exact_method_for(const ArcKind& kind) {
  return kExact->accepts(kind) ? kExact : kLabels;
}

// What serves a call that names the method, or nullptr. An exact result keeps the promise of
// `pipeline`, while the others are asked for by how they work.
inline const Method* method_for(const Method* named, const ArcKind& kind) {
  if (named->accepts(kind)) return named;
  return named == kPipeline || named == kExact ? exact_method_for(kind) : nullptr;
}

// What `auto` tries, until one fits the limits. A partial result has chosen sources or a limit.
inline std::vector<const Method*> auto_candidates(bool is_partial) {
  if (is_partial) return {kExact};
  return {kPipeline, kOracle};
}

// What `auto` takes where a candidate would only estimate, or nullptr if estimates are its purpose.
inline const Method* exact_stand_in(const Method* candidate) {
  return candidate == kPipeline ? kExact : nullptr;
}

// What a user may expect when the first of them does not fit.
inline constexpr char kFallbackHint[] =
    "Distances are still within 2x, and are worked out as they are read. For exact ones, try "
    "method => 'pipeline', which takes longer.";

}  // namespace apsp2
