// Which columns of a user's table hold the ids.
#pragma once

#include "postgres/input/row_source.h"

namespace apsp2::pg {

struct Ends {
  size_t source;
  size_t target;
};

Ends choose_ends(const RowSource& edges, const OptionalText& source_column,
                 const OptionalText& target_column);

// Gives a notice if a column other than the ends looks like a weight.
void mention_weights(const RowSource& edges, Ends ends);

size_t choose_id_column(const RowSource& vertices);

}  // namespace apsp2::pg
