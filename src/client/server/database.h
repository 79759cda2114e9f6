// Hides libpqxx from the rest of the client.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "client/server/address.h"

namespace apsp2::client {

using Strings = std::vector<std::string>;

// The server's message, detail and hint on one line.
struct ServerError : std::runtime_error {
  ServerError(const std::string& report, std::string code);
  std::string sqlstate;
};

struct Cancelled : std::runtime_error {
  Cancelled() : runtime_error("cancelled") {}
};

// A connection with one transaction, which is rolled back unless it is committed. Parameters fill
// $1, $2 and so on, and NULL reads as an empty string.
class Database {
 public:
  enum class Mode { kWrite, kSnapshot, kAutocommit };
  using RowVisitor = std::function<void(std::span<const std::string_view>)>;
  using Row = std::vector<std::optional<std::string_view>>;
  using RowSource = std::function<bool(Row&)>;

  // Asks for a password on the terminal if the server wants one.
  Database(Address address, Mode mode);
  ~Database();

  std::vector<Strings> query(const std::string& sql, const Strings& parameters = {});
  std::string value(const std::string& sql, const Strings& parameters = {});

  // Holds only `batch_rows` rows at a time.
  void stream(const std::string& sql, const Strings& parameters, size_t batch_rows,
              const RowVisitor& visit);

  // Copies into a table until `next` returns false.
  void copy_rows(const std::string& quoted_table, const RowSource& next);
  void commit();

  // Stops the running statement and refuses further ones. Another thread may call this.
  void cancel();

  // Notices go to standard error unless they are sent here.
  void on_notice(std::function<void(const std::string&)> handler);

  // With the password, if one was typed.
  const Address& address() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// One parameter of type text[].
std::string encode_array(const Strings& items);
// The bytes of a bytea value.
std::string decode_bytea(std::string_view text);

}  // namespace apsp2::client
