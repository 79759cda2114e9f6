#include "postgres/input/row_source.h"

#include "postgres/bridge/catalog.h"
#include "postgres/bridge/scopes.h"

namespace apsp2::pg {
namespace {

Oid find_table(const std::vector<std::string>& parts) {
  if (parts.empty() || parts.size() > 3) return InvalidOid;
  if (parts.size() == 3 && parts[0] != current_database_name()) return InvalidOid;
  List* names = NIL;
  for (const std::string& part : parts) {
    names = call([&] {
      char* name = pstrdup(part.c_str());
      truncate_identifier(name, static_cast<int>(part.size()), true);
      return lappend(names, makeString(name));
    });
  }
  return call(
      [&] { return RangeVarGetRelid(makeRangeVarFromNameList(names), AccessShareLock, true); });
}

// Text that is no name in SQL may still be a name as the catalog spells it.
Oid find_table(const std::string& text) {
  const Oid parsed = find_table(parse_name(text));
  if (parsed != InvalidOid || text.empty() || text.size() >= NAMEDATALEN) return parsed;
  return find_table(std::vector{text});
}

void require_rows(const char* argument, Oid relation) {
  const RelationFacts facts = relation_facts(relation);
  const bool is_index = facts.kind == RELKIND_INDEX || facts.kind == RELKIND_PARTITIONED_INDEX;
  if (!is_index && facts.kind != RELKIND_COMPOSITE_TYPE) return;
  throw Error{ERRCODE_WRONG_OBJECT_TYPE, in_quotes(facts.name) + " holds no rows",
              is_index ? "It is an index." : "It is a composite type.",
              sentence("Give a table, a view or a query as ", argument, '.')};
}

bool starts_like_statement(const std::string& text) {
  const size_t start = text.find_first_not_of(" \t\n\r\f");
  if (start == std::string::npos || !parse_name(text).empty()) return false;
  if (text[start] == '(' || text.compare(start, 2, "--") == 0 ||
      text.compare(start, 2, "/*") == 0) {
    return true;
  }
  const std::string word =
      text.substr(start, text.find_first_of(" \t\n\r\f(*'\"/-;", start) - start);
  return ScanKeywordLookup(word.c_str(), &ScanKeywords) >= 0;
}

Error writes(const char* argument, const std::string& detail) {
  return {ERRCODE_READ_ONLY_SQL_TRANSACTION, sentence("the ", argument, " query must only read"),
          detail, "Make the change in a statement of its own, and then pass a plain SELECT."};
}

// The one SELECT in the text, without a closing semicolon.
std::string only_select(const char* argument, const std::string& text) {
  const List* statements = call(raw_parser, text.c_str(), RAW_PARSE_DEFAULT);
  if (list_length(statements) != 1) {
    throw Error{ERRCODE_SYNTAX_ERROR, sentence("the ", argument, " query must be one statement"),
                sentence("It holds ", list_length(statements), '.'), "Pass a single SELECT."};
  }
  const auto* statement = static_cast<const RawStmt*>(linitial(statements));
  if (!IsA(statement->stmt, SelectStmt)) throw writes(argument, "It is not a SELECT.");
  return text.substr(statement->stmt_location,
                     statement->stmt_len == 0 ? std::string::npos : statement->stmt_len);
}

// An error's position counts in the user's query, not in the statement that called us.
class QueryContext : Pinned {
 public:
  explicit QueryContext(const std::string& text)
      : frame_{error_context_stack, locate, const_cast<char*>(text.c_str())},
        pushed_(error_context_stack, &frame_) {}

 private:
  static void locate(void* text) {
    const int position = geterrposition();
    if (position <= 0) return;
    errposition(0);
    internalerrposition(position);
    internalerrquery(static_cast<const char*>(text));
  }

  ErrorContextCallback frame_;
  Override<ErrorContextCallback*> pushed_;
};

struct Receiver {
  DestReceiver base;
  const RowSource::Visit* visit;
};

bool receive(TupleTableSlot* slot, DestReceiver* self) {
  slot_getallattrs(slot);
  at_boundary(
      [&] { (*reinterpret_cast<Receiver*>(self)->visit)(slot->tts_values, slot->tts_isnull); });
  return true;
}

CommandId next_command() {
  if (!IsInParallelMode()) call(CommandCounterIncrement);
  return GetCurrentCommandId(false);
}

}  // namespace

RowSource::RowSource(const char* argument, const std::string& text)
    : argument_(argument), table_(find_table(text)) {
  if (table_ != InvalidOid) {
    require_rows(argument, table_);
    from_item_ = sql_name(table_);
    describe("SELECT * FROM " + from_item_);
  } else if (starts_like_statement(text)) {
    const QueryContext context(text);
    const std::string query = only_select(argument, text);
    describe(query);
    from_item_ = '(' + query + "\n)";
  } else {
    throw Error{ERRCODE_UNDEFINED_TABLE, "relation " + in_quotes(text) + " does not exist",
                sentence("The argument ", argument, " is neither a table's name nor a query."),
                "Check the name and the search_path, or pass a query that starts with SELECT."};
  }
}

void RowSource::describe(const std::string& query) {
  const SpiConnection spi;
  SPIPlanPtr plan = call(SPI_prepare, query.c_str(), 0, nullptr);
  const auto* source = static_cast<CachedPlanSource*>(linitial(SPI_plan_get_plan_sources(plan)));
  const auto* parsed = static_cast<const Query*>(linitial(source->query_list));
  if (parsed->commandType != CMD_SELECT) throw writes(argument_, "It creates a table.");
  if (parsed->hasModifyingCTE) throw writes(argument_, "Its WITH clause changes data.");
  if (parsed->hasForUpdate) throw writes(argument_, "It locks rows.");
  for (const Oid relation : oids_in(source->relationOids)) {
    is_temporary_ |= relation_facts(relation).is_temporary;
  }
  for (int i = 0; i < source->resultDesc->natts; ++i) {
    const FormData_pg_attribute* column = TupleDescAttr(source->resultDesc, i);
    columns_.push_back(
        {NameStr(column->attname), {column->atttypid, column->atttypmod, column->attcollation}});
  }
}

std::string RowSource::label() const {
  if (table_ == InvalidOid) return sentence("the ", argument_, " query");
  return in_quotes(relation_facts(table_).name);
}

std::string RowSource::describe_columns() const {
  std::vector<std::string> names;
  names.reserve(columns_.size());
  for (const Column& column : columns_) names.push_back(sql_identifier(column.name));
  if (names.empty()) return "It has no columns.";
  return (names.size() == 1 ? "Its only column is " : "Its columns are ") + listed(names) + '.';
}

std::string RowSource::select(const std::vector<Wanted>& columns) const {
  // Columns go by number, since a query may repeat a name.
  std::string query;
  for (const auto& [column, type] : columns) {
    query += sentence(query.empty() ? "SELECT " : ", ", "given.c", column, "::", sql_type(type));
  }
  query += " FROM " + from_item_ + " AS given(c0";
  for (size_t column = 1; column < columns_.size(); ++column) query += sentence(", c", column);
  return query + ')';
}

void RowSource::read(const std::vector<Wanted>& columns, const Visit& visit) const {
  const std::string query = select(columns);
  Receiver receiver{{receive, [](DestReceiver*, int, TupleDesc) {}, [](DestReceiver*) {},
                     [](DestReceiver*) {}, DestTuplestore},
                    &visit};
  const SPIExecuteOptions options{.read_only = true, .dest = &receiver.base};
  const CommandId before = next_command();
  {
    const LocalSettings settings;
    const Override read_only(XactReadOnly, true);
    const SpiConnection spi;
    const int status = call(SPI_execute_extended, query.c_str(), &options);
    if (status < 0) throw std::runtime_error(SPI_result_code_string(status));
  }
  // A read-only transaction still lets a function write to a temporary table or a large object.
  if (next_command() != before) throw writes(argument_, "A function that it calls changes data.");
}

}  // namespace apsp2::pg
