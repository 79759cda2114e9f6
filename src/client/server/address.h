#pragma once

#include <string>

namespace apsp2::client {

// psql's connection options. What is empty is left to libpq and the PG* variables.
struct Address {
  std::string database;  // a name, a URI or a connection string
  std::string host;
  std::string port;
  std::string user;
  std::string password;
  bool never_prompt = false;
  bool always_prompt = false;

  std::string conninfo() const;
};

}  // namespace apsp2::client
