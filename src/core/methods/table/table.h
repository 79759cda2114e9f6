// The table of methods. A method is declared only here, so none can be used but not listed.
#pragma once

#include "core/methods/method.h"

namespace apsp2 {

extern const Method *const kPipeline, *const kPaper, *const kExact, *const kOracle, *const kLabels;
extern const Method* const kSearch;
inline const Method* const kMethods[] = {kPipeline, kPaper, kExact, kOracle, kLabels, kSearch};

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

}  // namespace apsp2
