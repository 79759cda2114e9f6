#include "postgres/follow/capture.h"

#include <map>

#include "core/base/errors.h"
#include "postgres/bridge/statements.h"
#include "postgres/follow/own_writes.h"
#include "postgres/store/cache_validity.h"
#include "postgres/store/links.h"

namespace apsp2::pg {
namespace {

constexpr char kCaptureFunction[] = "apsp2_capture";

struct Linked {
  Oid changes;
  Oid result;
  CaptureLink link;
};

// It locks none of them, since any role can make a table with such a link.
std::vector<Linked> all_links() {
  std::vector<Linked> all;
  const OpenRelation triggers(TriggerRelationId);
  for_each_trigger_of(kChangeLinkFunction, [&](HeapTuple row) {
    const auto& trigger = row_as<FormData_pg_trigger>(row);
    const char* word = call([&] {
      bool is_null = false;
      return VARDATA_ANY(
          DatumGetByteaPP(heap_getattr(row, Anum_pg_trigger_tgargs, triggers->rd_att, &is_null)));
    });
    std::vector<std::string> words;
    for (int i = 0; i < trigger.tgnargs; ++i) word += words.emplace_back(word).size() + 1;
    const std::optional<CaptureLink> link = CaptureLink::from(words);
    if (link && std::strcmp(NameStr(trigger.tgname), kLinkNames[kChangeTable]) == 0)
      all.push_back({trigger.tgrelid, trigger.tgconstrrelid, *link});
  });
  return all;
}

// The links whose trigger this is, and whose table has the owner of the edges.
std::vector<Linked> links_served_by(Oid member, const char* trigger_name) {
  std::vector<Oid> lineage = oids_in(call(get_partition_ancestors, member));
  lineage.push_back(member);
  std::vector<Linked> links = all_links();
  std::erase_if(links, [&](const Linked& linked) {
    if (linked.link.trigger_name() != trigger_name) return true;
    const Oid edges = linked.link.find_table();
    const std::optional<RelationFacts> changes = find_relation(linked.changes);
    return std::ranges::count(lineage, edges) == 0 || !changes ||
           changes->owner != relation_facts(edges).owner ||
           !looks_like(linked.changes, kChangeTable);
  });
  return links;
}

struct Target {
  Oid result;
  ChangeTable changes;
  std::vector<AttrNumber> attributes;
};

// Whatever is left out here also breaks the result's seal, so no read misses its rows.
std::optional<Target> target_of(const Linked& linked, Oid member) try {
  Target target{linked.result, ChangeTable(linked.changes), {}};
  const std::span<const Oid> types = target.changes.captured_types();
  if (types.size() < linked.link.columns.size()) return std::nullopt;
  for (const std::string& name : linked.link.columns) {
    const AttrNumber number = call(get_attnum, member, name.c_str());
    if (number <= 0 ||
        call(getBaseType, call(get_atttype, member, number)) != types[target.attributes.size()]) {
      return std::nullopt;
    }
    target.attributes.push_back(number);
  }
  return target;
} catch (const DamagedResult&) {
  return std::nullopt;
}

const std::vector<Target>& targets_of(const TriggerData& event) {
  static std::map<Oid, std::vector<Target>> by_trigger;
  static uint64_t generation = 0;
  // A result may have been restored, or given back to the owner, with no lock on the edges.
  call(AcceptInvalidationMessages);
  if (std::exchange(generation, catalog_generation) != catalog_generation) by_trigger.clear();
  const Oid trigger = event.tg_trigger->tgoid;
  if (const auto known = by_trigger.find(trigger); known != by_trigger.end()) return known->second;
  std::vector<Target> targets;
  const Oid member = event.tg_relation->rd_id;
  for (const Linked& linked : links_served_by(member, event.tg_trigger->tgname)) {
    if (std::optional<Target> target = target_of(linked, member)) targets.push_back(*target);
  }
  return by_trigger[trigger] = std::move(targets);
}

std::vector<NullableDatum> fields_of(TupleTableSlot* row, std::span<const AttrNumber> attributes) {
  std::vector<NullableDatum> fields(attributes.size());
  call([&] {
    for (size_t i = 0; i < fields.size(); ++i)
      fields[i].value = slot_getattr(row, attributes[i], &fields[i].isnull);
  });
  return fields;
}

bool have_same_bytes(TupleTableSlot* before, TupleTableSlot* after,
                     std::span<const AttrNumber> attributes) {
  return call([&] {
    return std::ranges::all_of(attributes, [&](AttrNumber number) {
      const FormData_pg_attribute* column = TupleDescAttr(before->tts_tupleDescriptor, number - 1);
      bool is_null[2] = {};
      const Datum old_value = slot_getattr(before, number, is_null);
      const Datum new_value = slot_getattr(after, number, is_null + 1);
      if (is_null[0] || is_null[1]) return is_null[0] == is_null[1];
      return datumIsEqual(old_value, new_value, column->attbyval, column->attlen);
    });
  });
}

}  // namespace

CaptureLink CaptureLink::of(const FollowedRows& rows) {
  const RelationFacts facts = relation_facts(rows.table());
  CaptureLink link{call(get_namespace_name, facts.schema), facts.name, {}};
  for (const Column& column : rows.columns()) link.columns.push_back(column.name);
  return link;
}

std::optional<CaptureLink> CaptureLink::from(const std::vector<std::string>& words) {
  if (words.size() < 2) return std::nullopt;
  return CaptureLink{words[0], words[1], {words.begin() + 2, words.end()}};
}

std::vector<std::string> CaptureLink::arguments() const {
  std::vector<std::string> words{schema, table};
  words.insert(words.end(), columns.begin(), columns.end());
  return words;
}

Oid CaptureLink::find_table() const {
  if (std::max(schema.size(), table.size()) >= NAMEDATALEN) return InvalidOid;
  return relation_named(call(get_namespace_oid, schema.c_str(), true), table);
}

std::string CaptureLink::trigger_name() const {
  const std::string name = schema + '.' + table;
  return sentence("apsp2_", std::hex,
                  hash_bytes(reinterpret_cast<const unsigned char*>(name.data()),
                             static_cast<int>(name.size())));
}

void capture_row(const TriggerData& event) {
  if (!TRIGGER_FIRED_AFTER(event.tg_event) || !TRIGGER_FIRED_FOR_ROW(event.tg_event)) return;
  const bool is_update = TRIGGER_FIRED_BY_UPDATE(event.tg_event);
  for (const auto& [result, changes, attributes] : targets_of(event)) {
    if (is_update && have_same_bytes(event.tg_trigslot, event.tg_newslot, attributes)) continue;
    changes.append(TRIGGER_FIRED_BY_INSERT(event.tg_event) ? 1 : -1,
                   fields_of(event.tg_trigslot, attributes));
    if (is_update) changes.append(1, fields_of(event.tg_newslot, attributes));
    note_captured(result, changes.oid(), is_update ? 2 : 1);
  }
}

bool find_capture(Oid member, const CaptureLink& link,
                  const std::function<void(HeapTuple)>& visit) {
  constexpr int kAfterEachRow =
      TRIGGER_TYPE_ROW | TRIGGER_TYPE_INSERT | TRIGGER_TYPE_UPDATE | TRIGGER_TYPE_DELETE;
  const std::string name = link.trigger_name();
  bool is_found = false;
  scan_catalog(TriggerRelationId, TriggerRelidNameIndexId, {{Anum_pg_trigger_tgrelid, member}},
               [&](HeapTuple row) {
                 const auto& trigger = row_as<FormData_pg_trigger>(row);
                 if (NameStr(trigger.tgname) != name || trigger.tgtype != kAfterEachRow ||
                     trigger.tgenabled != TRIGGER_FIRES_ALWAYS || trigger.tgdeferrable ||
                     trigger.tgattr.dim1 != 0 ||
                     !heap_attisnull(row, Anum_pg_trigger_tgqual, nullptr) ||
                     trigger.tgfoid != trigger_function(kCaptureFunction)) {
                   return;
                 }
                 is_found = true;
                 visit(row);
               });
  return is_found;
}

// A trigger that works is left as it is, since a new one would break the seals of other results.
void install_capture(const CaptureLink& link) {
  const Oid table = link.find_table();
  const auto has_it = [&](Oid member) { return find_capture(member, link, [](HeapTuple) {}); };
  if (std::ranges::all_of(with_descendants(table), has_it)) return;
  const std::string trigger = link.trigger_name();
  execute_unwatched(sentence("CREATE OR REPLACE TRIGGER ", trigger,
                             " AFTER INSERT OR UPDATE OR DELETE ON ", sql_name(table),
                             " FOR EACH ROW EXECUTE FUNCTION ",
                             extension_function(kCaptureFunction), "()"));
  execute_unwatched(sentence("ALTER TABLE ", sql_name(table), " ENABLE ALWAYS TRIGGER ", trigger));
}

void drop_unused_captures() {
  std::vector<std::pair<Oid, std::string>> triggers;
  for_each_trigger_of(kCaptureFunction, [&](HeapTuple row) {
    const auto& trigger = row_as<FormData_pg_trigger>(row);
    if (trigger.tgparentid == InvalidOid)
      triggers.emplace_back(trigger.tgrelid, NameStr(trigger.tgname));
  });
  for (const auto& [table, name] : triggers) {
    const auto is_used = [&, table = table, &name = name] {
      return std::ranges::any_of(all_links(), [&](const Linked& linked) {
        return linked.link.trigger_name() == name && linked.link.find_table() == table;
      });
    };
    // Another result may start to follow the table while this waits for it.
    if (is_used() || !find_relation(table) || !call(owns_relation, table) ||
        !lock_relation(table, AccessExclusiveLock) || is_used()) {
      continue;
    }
    execute_unwatched("DROP TRIGGER IF EXISTS " + sql_identifier(name) + " ON " + sql_name(table));
  }
}

}  // namespace apsp2::pg
