#pragma once

#include <span>

#include "client/input/table/end_names.h"
#include "client/input/table/record_reader.h"

namespace apsp2::client {

// Whether the first of the rows below a header gives the columns' types or units.
bool starts_with_second_header(std::span<const Record> rows, const Ends& ends);

}  // namespace apsp2::client
