#include "postgres/follow/followed_rows.h"

#include "postgres/bridge/catalog.h"
#include "postgres/follow/flat_query.h"
#include "postgres/input/search_path.h"

namespace apsp2::pg {
namespace {

constexpr const char* kGiveOneTable =
    "Give one table, or a view or query of one table with immutable expressions and a filter.";

const char* fault_of(const OpenRelation& member) {
  const FormData_pg_class& form = *member->rd_rel;
  if (form.relkind == RELKIND_FOREIGN_TABLE) return " is a foreign table.";
  if (form.relkind != RELKIND_RELATION && form.relkind != RELKIND_PARTITIONED_TABLE)
    return " is not a table.";
  if (form.relpersistence == RELPERSISTENCE_UNLOGGED) return " is unlogged, so a crash empties it.";
  return form.relpersistence == RELPERSISTENCE_TEMP ? " is temporary." : nullptr;
}

Column copied_column(const OpenRelation& table, AttrNumber number) {
  const FormData_pg_attribute& column = *TupleDescAttr(table->rd_att, number - 1);
  constexpr char kVirtual = 'v';
  if (column.attgenerated == kVirtual) {
    throw cannot_follow(in_quotes(NameStr(column.attname)) + " is a virtual generated column.",
                        "Make it STORED, or give its expression in a query.");
  }
  return {NameStr(column.attname), {call(getBaseType, column.atttypid), -1, column.attcollation}};
}

}  // namespace

Error cannot_follow(const std::string& reason, const std::string& hint) {
  return {ERRCODE_FEATURE_NOT_SUPPORTED, "the result cannot follow its edges", reason, hint};
}

Error may_be_approximate(const std::string& method) {
  return cannot_follow("The method " + method + " may give approximate distances.",
                       "Compute it with method left out, or keep it a snapshot.");
}

void require_followable(const Options& options) {
  const Method* named = options.named_method();
  // Whether the pipeline is exact shows once it has run.
  if (named != nullptr && named != kPipeline && named->promised_bound(2) > 2)
    throw may_be_approximate(options.method);
  const std::pair<bool, const char*> arguments[] = {{options.stores_rows(), "storage => 'rows'"},
                                                    {options.shards.has_value(), "shards"},
                                                    {options.sources.has_value(), "sources"},
                                                    {options.vertices.has_value(), "vertices"}};
  for (const auto& [is_given, argument] : arguments) {
    if (!is_given) continue;
    throw cannot_follow(sentence("It is computed with ", argument, '.'),
                        "Compute it without that argument, or keep it a snapshot.");
  }
}

void require_capturable(std::span<const Oid> members, Oid owner) {
  for (const Oid member : members) {
    if (const char* fault = fault_of(OpenRelation(member)))
      throw cannot_follow(sql_name(member) + fault, kGiveOneTable);
  }
  const OpenRelation table(members[0]);
  const std::string name = sql_name(members[0]);
  if (members.size() > 1 && table->rd_rel->relkind != RELKIND_PARTITIONED_TABLE)
    throw cannot_follow("Other tables inherit from " + name + '.', "Use partitions instead.");
  if (table->rd_rel->relrowsecurity && table->rd_rel->relforcerowsecurity) {
    throw cannot_follow(name + " forces row-level security on its owner.",
                        "Use ALTER TABLE ... NO FORCE ROW LEVEL SECURITY, or keep a snapshot.");
  }
  if (table->rd_rel->relowner != owner) {
    throw Error{ERRCODE_INSUFFICIENT_PRIVILEGE, "the result cannot follow its edges",
                "It has another owner than " + name + '.',
                "Give both the same owner, with ALTER VIEW or ALTER TABLE ... OWNER TO."};
  }
}

FollowedRows::FollowedRows(const Definition& definition, Oid owner)
    : owner_(owner),
      search_path_(with_temporary_last(definition.search_path)),
      has_edge_ids_(definition.options.id_column.has_value()) {
  const Options options = definition.lasting_options();
  require_followable(options);
  const Arena scratch;
  const auto in_scratch = scratch.use();
  const AsRole reading = as_owner();
  const GraphInput input(options);
  id_type_ = input.id_type();
  const std::vector<RowSource::Wanted> wanted = input.edge_columns();
  for (size_t i = 2; i < wanted.size() - (has_edge_ids_ ? 1 : 0); ++i)
    cost_types_.push_back(wanted[i].type);

  const std::string select = input.edge_source().select(wanted);
  const FlatQuery flat = call(flatten, select.c_str());
  if (flat.fault != nullptr) throw cannot_follow(flat.fault, kGiveOneTable);
  table_ = flat.table;
  relations_ = oids_in(flat.relations);
  functions_ = oids_in(flat.functions);
  expressions_ = call(nodeToString, flat.expressions);
  const OpenRelation table(table_);
  for (int number = -1; (number = bms_next_member(flat.attributes, number)) >= 0;) {
    attributes_.push_back(static_cast<AttrNumber>(number));
    columns_.push_back(copied_column(table, attributes_.back()));
  }
}

FollowedRows::Evaluator::Evaluator(const FollowedRows& rows)
    : rows_(rows), as_owner_(rows.as_owner()) {
  const auto in_arena = memory_.use();
  const OpenRelation table(rows.table_);
  call([&] {
    EState* state = CreateExecutorState();
    context_ = GetPerTupleExprContext(state);
    context_->ecxt_scantuple = ExecStoreAllNullTuple(
        MakeSingleTupleTableSlot(CreateTupleDescCopy(table->rd_att), &TTSOpsVirtual));
    states_ =
        ExecPrepareExprList(static_cast<List*>(stringToNode(rows.expressions_.c_str())), state);
  });
}

FollowedRows::Row FollowedRows::Evaluator::operator()(const Datum* values,
                                                      const bool* is_null) const {
  constexpr int kMostColumns = 5;
  const auto cost_count = static_cast<int>(rows_.cost_types_.size());
  const int count = 2 + cost_count + (rows_.has_edge_ids_ ? 1 : 0);
  const Override in_row(CurrentMemoryContext, context_->ecxt_per_tuple_memory);
  NullableDatum found[kMostColumns];
  const bool passes = call([&] {
    ResetExprContext(context_);
    for (size_t i = 0; const AttrNumber number : rows_.attributes_) {
      context_->ecxt_scantuple->tts_values[number - 1] = values[i];
      context_->ecxt_scantuple->tts_isnull[number - 1] = is_null[i++];
    }
    const auto run = [&](int index) {
      NullableDatum result{};
      result.value = ExecEvalExpr(item<ExprState>(states_, index), context_, &result.isnull);
      return result;
    };
    for (int filter = count; filter < list_length(states_); ++filter) {
      if (const NullableDatum holds = run(filter); holds.isnull || !DatumGetBool(holds.value))
        return false;
    }
    for (int column = 0; column < count; ++column) found[column] = run(column);
    return true;
  });

  Row row;
  if (!passes) return row;
  for (const End end : kEnds) {
    if (!found[end].isnull) row.ends[end] = found[end].value;
  }
  if (!row.ends[kSource] || !row.ends[kTarget]) return row;
  if (cost_count == 0) row.costs[0] = 1;
  for (int way = 0; way < cost_count; ++way) {
    if (found[2 + way].isnull) continue;
    row.costs[way] = cost_from(rows_.cost_types_[way], found[2 + way].value);
    row.is_bad |= std::isnan(row.costs[way]);
  }
  if (rows_.has_edge_ids_) {
    row.edge_id = DatumGetInt64(found[count - 1].value);
    row.is_bad |= found[count - 1].isnull;
  }
  return row;
}

}  // namespace apsp2::pg
