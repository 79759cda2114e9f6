// Fixtures that give each test a database of its own on the server of scripts/with-server.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <optional>
#include <string>

#include "support/connection.h"

namespace apsp2::test {

class EmptyDatabaseTest : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  // The superuser's connection.
  Connection& db() { return *connection_; }
  const Address& address() const { return address_; }
  Connection connect(const std::string& role = "") const;

  // Both are dropped after the test. `options` continues the CREATE statement.
  Address create_database(const std::string& options = "");
  void create_role(const std::string& name, const std::string& options = "");

 private:
  std::optional<Connection> administrator_;
  std::optional<Connection> connection_;
  Address address_;
  Strings clean_up_;
};

// Also runs CREATE EXTENSION apsp2.
class DatabaseTest : public EmptyDatabaseTest {
 protected:
  void SetUp() override;
};

// Polls until the condition holds. It gives up after a minute, so that a fault cannot hang the run.
[[nodiscard]] bool eventually(const std::function<bool()>& condition);

}  // namespace apsp2::test
