#pragma once

#include "postgres/bridge/text.h"

namespace apsp2::pg {

// What ALTER ROLE or ALTER DATABASE has stored. InvalidOid stands for all databases, or all roles.
OptionalText stored_value(const std::string& name, Oid database, Oid role,
                          Snapshot snapshot = nullptr);

// What the setting is for a role whose client does not give it on connecting: the value for the
// role or database, on the server's command line, or in its files.
OptionalText configured_value(const std::string& name, Oid user);

}  // namespace apsp2::pg
