#pragma once

#include <string>

#include "support/connection.h"

namespace apsp2::test {

struct ServerOptions {
  Strings settings{};     // NAME=VALUE
  Strings initdb{};       // further options of initdb
  std::string ulimit{};   // arguments of ulimit, such as "-v 800000"
  std::string primary{};  // the name() of a server to follow as a standby
};

// A further running server, for tests that restart, limit or replicate one. It is deleted with
// this object.
class Server {
 public:
  explicit Server(ServerOptions options = {});
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  void start() const;
  void stop() const;
  // By pg_upgrade, which leaves the old one stopped.
  void take_over_from(const Server& old) const;

  const std::string& name() const { return name_; }
  // Holds the socket, data/ and log.
  std::string home() const;
  std::string log() const;
  Address address() const { return {.database = "postgres", .host = home()}; }
  Connection connect() const { return Connection(address()); }

 private:
  void control(const std::string& action, const Strings& arguments = {}) const;

  ServerOptions options_;
  std::string name_;
};

// The path of a file in scripts/.
std::string script(const std::string& name);

}  // namespace apsp2::test
