// Looks at the process and the files behind a connection.
#pragma once

#include "support/connection.h"

namespace apsp2::test {

// A line of the process's status in /proc, such as Threads, or RssAnon in kB.
std::int64_t process_status(const Connection& connection, const std::string& field);

// What all its threads have used so far. Unlike the clock's time, a busy machine does not add to
// it.
std::int64_t processor_milliseconds(const Connection& connection);

// Sets a soft limit of the backend, in prlimit's words: ("as", "1000000"), ("fsize", "unlimited").
void limit_backend(Connection& superuser, const Connection& limited, const std::string& resource,
                   const std::string& value);

// The database's files that hold data and belong to no relation.
Strings stray_files(Connection& superuser);

}  // namespace apsp2::test
