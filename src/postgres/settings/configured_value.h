#pragma once

#include "postgres/bridge/text.h"

namespace apsp2::pg {

// What the setting would be in this session had the client not given it on connecting: the value
// for the role or database, on the server's command line, or in its files.
OptionalText configured_value(const std::string& name);

}  // namespace apsp2::pg
