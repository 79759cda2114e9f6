#include "client/server/database.h"

#include <libpq-fe.h>
#include <unistd.h>

#include <atomic>
#include <iostream>
#include <sstream>
#include <utility>

#include "client/server/pqxx_versions.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// libpqxx keeps only libpq's text: "ERROR:  message", then "DETAIL:  ..." and so on.
std::string one_line(const std::string& report) {
  std::string joined;
  std::istringstream lines(report);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("LINE ") || line.starts_with("CONTEXT:") || line.starts_with("QUERY:"))
      break;
    for (const std::string_view label : {"ERROR:  ", "NOTICE:  ", "DETAIL:  ", "HINT:  "}) {
      if (line.starts_with(label)) line.erase(0, label.size());
    }
    if (trim(line).empty()) continue;
    if (!joined.empty()) joined += joined.ends_with('.') || joined.ends_with('?') ? " " : ". ";
    joined += trim(line);
  }
  return joined;
}

void ask_for_password(Address& address) {
  const char* typed = getpass("Password: ");
  address.password = typed != nullptr ? typed : "";
  address.always_prompt = false;
  address.never_prompt = true;
}

std::unique_ptr<pqxx::connection> connect(Address& address) {
  if (address.always_prompt) ask_for_password(address);
  while (true) {
    try {
      return std::make_unique<pqxx::connection>(address.conninfo());
    } catch (const pqxx::broken_connection& failure) {
      const bool wants_password =
          std::string_view(failure.what()).find("no password supplied") != std::string_view::npos;
      const bool has_terminal = isatty(STDIN_FILENO) != 0 || isatty(STDERR_FILENO) != 0;
      if (!wants_password || address.never_prompt || !has_terminal)
        throw ServerError(failure.what(), "");
      ask_for_password(address);
    }
  }
}

}  // namespace

ServerError::ServerError(const std::string& report, std::string code)
    : runtime_error(one_line(report)), sqlstate(std::move(code)) {}

struct Database::State {
  explicit State(Address wanted) : address(std::move(wanted)), connection(connect(address)) {}

  template <typename Work>
  auto guarded(Work work) {
    if (cancelled) throw Cancelled();
    try {
      return work();
    } catch (const pqxx::failure& failure) {
      if (cancelled) throw Cancelled();
      const auto* error = dynamic_cast<const pqxx::sql_error*>(&failure);
      throw ServerError(failure.what(), error != nullptr ? error->sqlstate() : "");
    }
  }

  pqxx::result execute(const std::string& sql, const Strings& parameters) {
    return guarded([&] { return execute_with(statements, sql, parameters); });
  }

  void relay(const std::string& report) const {
    // libpqxx also sends its own remarks here, about errors that are thrown anyway.
    if (report.find(":  ") != std::string::npos) on_notice(one_line(report));
  }

  Address address;
  std::unique_ptr<pqxx::connection> connection;
  std::function<void(const std::string&)> on_notice = [](const std::string& notice) {
    std::cerr << "note: " << printable(notice) << '\n';
  };
  NoticeListener notices{*connection, [this](const char* report) { relay(report); }};
  pqxx::nontransaction statements{*connection};
  std::atomic<bool> cancelled = false;
};

Database::Database(Address address, Mode mode)
    : state_(std::make_unique<State>(std::move(address))) {
  if (mode == Mode::kWrite) query("BEGIN");
  if (mode == Mode::kSnapshot) query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
}

Database::~Database() = default;

std::vector<Strings> Database::query(const std::string& sql, const Strings& parameters) {
  std::vector<Strings> rows;
  for (const auto& row : state_->execute(sql, parameters)) {
    Strings& values = rows.emplace_back();
    for (const auto& field : row) values.emplace_back(field.c_str(), field.size());
  }
  return rows;
}

std::string Database::value(const std::string& sql, const Strings& parameters) {
  const std::vector<Strings> rows = query(sql, parameters);
  return rows.empty() ? "" : rows[0].at(0);
}

void Database::stream(const std::string& sql, const Strings& parameters, size_t batch_rows,
                      const RowVisitor& visit) {
  // Every row will be read, so a plan that is only quick to start is no use.
  query("SET LOCAL cursor_tuple_fraction = 1");
  query("DECLARE streamed NO SCROLL CURSOR FOR " + sql, parameters);
  const std::string fetch = "FETCH " + std::to_string(batch_rows) + " FROM streamed";
  for (bool more = true; more;) {
    const pqxx::result batch = state_->execute(fetch, {});
    std::vector<std::string_view> values(batch.columns());
    for (const auto& row : batch) {
      for (pqxx::row::size_type i = 0; i < row.size(); ++i) {
        const pqxx::field field = row[i];
        values[i] = {field.c_str(), field.size()};
      }
      visit(values);
    }
    more = static_cast<size_t>(batch.size()) == batch_rows;
  }
  query("CLOSE streamed");
}

void Database::copy_rows(const std::string& quoted_table, const RowSource& next) {
  state_->guarded([&] {
    RowWriter copy(state_->statements, quoted_table);
    for (Row row; next(row);) copy.write(row);
    copy.complete();
  });
}

void Database::commit() {
  // In a failed transaction this raises an error, where COMMIT would quietly roll back.
  query("SELECT");
  query("COMMIT");
}

void Database::cancel() {
  state_->cancelled = true;
  try {
    state_->connection->cancel_query();
  } catch (const pqxx::failure&) {
    // The server is gone, which the statement finds out for itself.
  }
}

void Database::on_notice(std::function<void(const std::string&)> handler) {
  state_->on_notice = std::move(handler);
}

const Address& Database::address() const {
  return state_->address;
}

std::string encode_array(const Strings& items) {
  std::string text;
  for (const std::string& item : items) {
    text += text.empty() ? "\"" : ",\"";
    for (const char c : item) {
      if (c == '"' || c == '\\') text += '\\';
      text += c;
    }
    text += '"';
  }
  return '{' + text + '}';
}

std::string decode_bytea(std::string_view text) {
  size_t size = 0;
  const std::string terminated(text);
  const std::unique_ptr<unsigned char, decltype(&PQfreemem)> bytes(
      PQunescapeBytea(reinterpret_cast<const unsigned char*>(terminated.c_str()), &size),
      PQfreemem);
  if (!bytes) throw std::bad_alloc();
  return {reinterpret_cast<const char*>(bytes.get()), size};
}

}  // namespace apsp2::client
