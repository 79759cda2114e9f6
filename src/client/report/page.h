#pragma once

#include <string>

#include "client/report/facts.h"

namespace apsp2::client {

// One page with no script and nothing to fetch.
std::string render_page(const Facts& facts);

}  // namespace apsp2::client
