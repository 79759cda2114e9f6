#include "support/server.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <utility>

#include "support/process.h"

namespace apsp2::test {
namespace {

std::string sandbox_variable(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr) throw std::runtime_error("run this under scripts/with-server");
  return value;
}

}  // namespace

std::string script(const std::string& name) {
  return sandbox_variable("APSP2_SCRIPTS") + "/" + name;
}

Server::Server(ServerOptions options) : options_(std::move(options)) {
  static int created = 0;
  name_ = "extra_" + std::to_string(getpid()) + "_" + std::to_string(++created);
  options_.settings.insert(options_.settings.begin(), "fsync=off");
  if (options_.primary.empty()) {
    control("init", options_.initdb);
  } else {
    control("clone", {options_.primary});
  }
  start();
}

Server::~Server() {
  EXPECT_NO_THROW(control("remove"));
}

void Server::start() const {
  control("start", options_.settings);
}

void Server::take_over_from(const Server& old) const {
  old.stop();
  stop();
  control("upgrade", {old.name()});
  start();
}

void Server::stop() const {
  control("stop");
}

std::string Server::home() const {
  return sandbox_variable("APSP2_SANDBOX") + "/servers/" + name_;
}

std::string Server::log() const {
  return read_file(home() + "/log");
}

void Server::control(const std::string& action, const Strings& arguments) const {
  Strings argv = {"env", "APSP2_SERVER_ULIMIT=" + options_.ulimit, script("server"), action, name_};
  argv.insert(argv.end(), arguments.begin(), arguments.end());
  output_of(argv);
}

}  // namespace apsp2::test
