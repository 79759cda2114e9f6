// PostgreSQL's headers, and the differences between its versions.
#pragma once

// These come first because PostgreSQL redefines names of the C library. <locale> stands for every
// header that declares gettext, which is a macro on a server built without NLS.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>
#include <locale>
#include <memory>
#include <optional>
#include <span>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

// Only the entry points are exported, and PostgreSQL 15 does not mark them.
#define PGDLLEXPORT __attribute__((visibility("default")))

#pragma GCC visibility push(default)
extern "C" {
#include <postgres.h>

#include <access/detoast.h>
#include <access/genam.h>
#include <access/heapam.h>
#include <access/htup_details.h>
#include <access/parallel.h>
#include <access/relation.h>
#include <access/table.h>
#include <access/tableam.h>
#include <access/toast_internals.h>
#include <access/xact.h>
#include <access/xlog.h>
#include <access/xlogutils.h>
#include <catalog/catalog.h>
#include <catalog/dependency.h>
#include <catalog/heap.h>
#include <catalog/index.h>
#include <catalog/indexing.h>
#include <catalog/namespace.h>
#include <catalog/objectaccess.h>
#include <catalog/partition.h>
#include <catalog/pg_am.h>
#include <catalog/pg_authid.h>
#include <catalog/pg_collation.h>
#include <catalog/pg_db_role_setting.h>
#include <catalog/pg_depend.h>
#include <catalog/pg_extension.h>
#include <catalog/pg_inherits.h>
#include <catalog/pg_namespace.h>
#include <catalog/pg_operator.h>
#include <catalog/pg_opfamily.h>
#include <catalog/pg_policy.h>
#include <catalog/pg_proc.h>
#include <catalog/pg_publication.h>
#include <catalog/pg_rewrite.h>
#include <catalog/pg_trigger.h>
#include <catalog/pg_type.h>
#include <catalog/storage.h>
#include <commands/comment.h>
#include <commands/event_trigger.h>
#include <commands/extension.h>
#include <commands/tablecmds.h>
#include <commands/tablespace.h>
#include <commands/trigger.h>
#include <commands/vacuum.h>
#include <common/file_perm.h>
#include <common/hashfn.h>
#include <common/keywords.h>
#include <common/pg_prng.h>
#include <common/shortest_dec.h>
#include <executor/executor.h>
#include <executor/spi.h>
#include <fmgr.h>
#include <funcapi.h>
#include <mb/pg_wchar.h>
#include <miscadmin.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <nodes/pathnodes.h>
#include <nodes/supportnodes.h>
#include <optimizer/optimizer.h>
#include <optimizer/paths.h>
#include <parser/parse_coerce.h>
#include <parser/parse_func.h>
#include <parser/parse_relation.h>
#include <parser/parser.h>
#include <parser/scansup.h>
#include <pgstat.h>
#include <port/pg_crc32c.h>
#include <postmaster/bgworker.h>
#include <rewrite/rowsecurity.h>
#include <storage/fd.h>
#include <storage/ipc.h>
#include <storage/lmgr.h>
#include <storage/predicate.h>
#include <storage/proc.h>
#include <storage/procarray.h>
#include <storage/smgr.h>
#include <tcop/tcopprot.h>
#include <utils/acl.h>
#include <utils/array.h>
#include <utils/builtins.h>
#include <utils/datum.h>
#include <utils/float.h>
#include <utils/fmgroids.h>
#include <utils/guc.h>
#include <utils/guc_tables.h>
#include <utils/inval.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>
#include <utils/numeric.h>
#include <utils/plancache.h>
#include <utils/rel.h>
#include <utils/relmapper.h>
#include <utils/resowner.h>
#include <utils/rls.h>
#include <utils/ruleutils.h>
#include <utils/snapmgr.h>
#include <utils/sortsupport.h>
#include <utils/syscache.h>
#include <utils/timestamp.h>
#include <utils/typcache.h>
#include <utils/varlena.h>
#if PG_VERSION_NUM >= 160000
#include <utils/conffiles.h>
#endif
}
#pragma GCC visibility pop

namespace apsp2::pg {

#if PG_VERSION_NUM >= 160000
inline bool owns_relation(Oid relation) {
  return object_ownercheck(RelationRelationId, relation, GetUserId());
}
inline bool owns_schema(Oid schema) {
  return object_ownercheck(NamespaceRelationId, schema, GetUserId());
}
// A bulk load doubles a table in advance, by up to this many pages at a time.
inline constexpr uint64_t kMostPagesAhead = 64;
inline List* index_new_row(ResultRelInfo* table, TupleTableSlot* row, EState* state) {
  return ExecInsertIndexTuples(table, row, state, false, false, nullptr, NIL, false);
}
inline bool can_create_in(Oid schema) {
  return object_aclcheck(NamespaceRelationId, schema, GetUserId(), ACL_CREATE) == ACLCHECK_OK;
}
inline config_generic* find_setting(const char* name) {
  return find_option(name, false, true, ERROR);
}
inline LocalPgBackendStatus* backend_status(int index) {
  return pgstat_get_local_beentry_by_index(index);
}
using StorageId = RelFileLocator;
inline Oid file_number(const StorageId& storage) {
  return storage.relNumber;
}
inline StorageId storage_of(Relation relation) {
  return relation->rd_locator;
}
inline bool is_mapped_file(Oid number) {
  return RelationMapFilenumberToOid(number, false) != InvalidOid;
}
#else
inline bool owns_relation(Oid relation) {
  return pg_class_ownercheck(relation, GetUserId());
}
inline bool owns_schema(Oid schema) {
  return pg_namespace_ownercheck(schema, GetUserId());
}
inline constexpr uint64_t kMostPagesAhead = 0;
inline List* index_new_row(ResultRelInfo* table, TupleTableSlot* row, EState* state) {
  return ExecInsertIndexTuples(table, row, state, false, false, nullptr, NIL);
}
inline bool can_create_in(Oid schema) {
  return pg_namespace_aclcheck(schema, GetUserId(), ACL_CREATE) == ACLCHECK_OK;
}
inline config_generic* find_setting(const char* name) {
  for (config_generic* setting : std::span(get_guc_variables(), GetNumConfigOptions())) {
    if (pg_strcasecmp(setting->name, name) == 0) return setting;
  }
  return nullptr;
}
inline LocalPgBackendStatus* backend_status(int index) {
  return pgstat_fetch_stat_local_beentry(index);
}
using StorageId = RelFileNode;
inline Oid file_number(const StorageId& storage) {
  return storage.relNode;
}
inline StorageId storage_of(Relation relation) {
  return relation->rd_node;
}
inline bool is_mapped_file(Oid number) {
  return RelationMapFilenodeToOid(number, false) != InvalidOid;
}
#endif

}  // namespace apsp2::pg
