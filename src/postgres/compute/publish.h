#pragma once

#include "postgres/compute/destination.h"
#include "postgres/follow/followed_rows.h"

namespace apsp2::pg {

// Puts new tables behind the destination's name and drops the old ones. From here on, readers wait
// until the transaction ends. A table of rows is left empty, to be filled.
Oid publish(const Destination& destination, const Tables& tables, const ResultShape& shape,
            const Definition& definition, const std::optional<FollowedRows>& followed);

void drop_result(Oid result);

}  // namespace apsp2::pg
