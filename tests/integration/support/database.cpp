#include "support/database.h"

#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <thread>

namespace apsp2::test {

void EmptyDatabaseTest::SetUp() {
  // Otherwise the PG* variables could name a cluster that someone cares about.
  ASSERT_NE(std::getenv("APSP2_SANDBOX"), nullptr) << "run this under scripts/with-server";
  administrator_.emplace();
  if (administrator_->value("SHOW fsync") == "on") {
    // No test cuts the power, and waiting for the disk would be much of their time.
    administrator_->run("ALTER SYSTEM SET fsync = off");
    administrator_->run("SELECT pg_reload_conf()");
  }
  address_ = create_database();
  connection_.emplace(address_);
}

void EmptyDatabaseTest::TearDown() {
  connection_.reset();
  for (const std::string& statement : clean_up_) administrator_->run(statement);
}

Connection EmptyDatabaseTest::connect(const std::string& role) const {
  return Connection({.database = address_.database, .role = role});
}

Address EmptyDatabaseTest::create_database(const std::string& options) {
  static int created = 0;
  const std::string name = "test_" + std::to_string(getpid()) + "_" + std::to_string(++created);
  administrator_->run("CREATE DATABASE " + name + " " + options);
  // Databases go first: a role cannot be dropped while it owns something.
  clean_up_.insert(clean_up_.begin(), "DROP DATABASE " + name + " WITH (FORCE)");
  return {.database = name};
}

void EmptyDatabaseTest::create_role(const std::string& name, const std::string& options) {
  const std::string role = administrator_->quote_name(name);
  administrator_->run("CREATE ROLE " + role + " LOGIN " + options);
  clean_up_.push_back("DROP OWNED BY " + role + "; DROP ROLE " + role);
}

void DatabaseTest::SetUp() {
  ASSERT_NO_FATAL_FAILURE(EmptyDatabaseTest::SetUp());
  db().run("CREATE EXTENSION apsp2");
}

bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

}  // namespace apsp2::test
