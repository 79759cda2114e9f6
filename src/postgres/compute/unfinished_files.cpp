// PostgreSQL has no supported way to remove the files that a crashed transaction made: no catalog
// row names them, so DROP cannot. This goes to the storage manager as recovery does, through a
// stand-in relation, so that the log carries the removal to standbys. The files are emptied first
// because the crash may have left the disk too full for any transaction to reach its commit.
#include "postgres/compute/unfinished_files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <set>

#include "postgres/bridge/catalog.h"

namespace apsp2::pg {
namespace {

// In the data directory, which is the backend's working directory.
constexpr const char* kFolder = "apsp2_unfinished";

struct Marker {
  std::string path;
  int descriptor;
  // The subtransaction that is removing an abandoned marker's files, or none for our own marker.
  SubTransactionId cleaner;
  std::set<Oid> removed{};
};

std::vector<Marker> held;
bool marks_new_relations = false;
object_access_hook_type access_hook_after_marks = nullptr;

std::string name_prefix() {
  return sentence(MyDatabaseId, '.');
}

void release(const Marker& marker, bool is_settled) {
  if (is_settled) unlink(marker.path.c_str());
  close(marker.descriptor);
}

void on_transaction_end(XactEvent event, void* /*unused*/) {
  if (event != XACT_EVENT_COMMIT && event != XACT_EVENT_ABORT && event != XACT_EVENT_PREPARE)
    return;
  for (const Marker& marker : held) {
    release(marker, event == XACT_EVENT_COMMIT || marker.cleaner == InvalidSubTransactionId);
  }
  held.clear();
}

void on_subtransaction(SubXactEvent event, SubTransactionId own, SubTransactionId /*parent*/,
                       void* /*unused*/) {
  if (event != SUBXACT_EVENT_ABORT_SUB) return;
  std::erase_if(held, [&](const Marker& marker) {
    if (marker.cleaner >= own) release(marker, false);
    return marker.cleaner >= own;
  });
}

// Negative if there can be none. The computation does not depend on it.
int own_marker() {
  for (const Marker& marker : held) {
    if (marker.cleaner == InvalidSubTransactionId) return marker.descriptor;
  }
  held.reserve(held.size() + 1);
  MakePGDirectory(kFolder);
  std::string path = sentence(kFolder, '/', name_prefix(), "XXXXXX");
  const int descriptor = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) return descriptor;
  flock(descriptor, LOCK_EX | LOCK_NB);
  // A backup tool may read the data directory as a member of its group.
  fchmod(descriptor, pg_file_create_mode);
  held.push_back({std::move(path), descriptor, InvalidSubTransactionId});
  return descriptor;
}

// A file is abandoned only if every transaction that ever named it has failed. One that is being
// dropped, even by this transaction, may yet come back.
bool is_in_use(const StorageId& storage) {
  bool found = call(is_mapped_file, file_number(storage));
  const auto visit = [&](HeapTuple row) {
    const TransactionId maker = HeapTupleHeaderGetXmin(row->t_data);
    found |=
        call([&] { return TransactionIdIsInProgress(maker) || TransactionIdDidCommit(maker); });
  };
  scan_catalog(RelationRelationId, InvalidOid, {{Anum_pg_class_relfilenode, file_number(storage)}},
               visit, SnapshotAny);
  return found;
}

// A file may be listed twice, and PostgreSQL crashes if it is told twice to remove one.
bool is_being_removed(Oid file) {
  return std::ranges::any_of(held,
                             [&](const Marker& marker) { return marker.removed.contains(file); });
}

void remove_listed_files(Marker& marker) {
  StorageId storage{};
  while (read(marker.descriptor, &storage, sizeof(storage)) == sizeof(storage)) {
    const Oid file = file_number(storage);
    if (file < FirstNormalObjectId || is_being_removed(file) || is_in_use(storage)) continue;
    marker.removed.insert(file);
    call([&] {
      // The removal must be in a commit record, so that standbys follow it.
      GetCurrentTransactionId();
      Relation orphan = CreateFakeRelcacheEntry(storage);
#if PG_VERSION_NUM >= 170000
      // The stand-in's handle is not pinned, but closing it, as a drop does, unpins it.
      smgrpin(orphan->rd_smgr);
#endif
      if (smgrexists(RelationGetSmgr(orphan), MAIN_FORKNUM)) {
        // At once, since this transaction may need the space to get as far as its commit.
        RelationTruncate(orphan, 0);
        RelationDropStorage(orphan);
      }
      RelationCloseSmgr(orphan);
      FreeFakeRelcacheEntry(orphan);
    });
  }
}

bool list_file(Relation relation) {
  // A restart removes the files of temporary tables.
  if (RelationUsesLocalBuffers(relation)) return false;
  const StorageId storage = storage_of(relation);
  return write(own_marker(), &storage, sizeof(storage)) >= 0;
}

void on_create(ObjectAccessType access, Oid catalog, Oid object, int part, void* facts) {
  if (access_hook_after_marks != nullptr)
    access_hook_after_marks(access, catalog, object, part, facts);
  if (!marks_new_relations || access != OAT_POST_CREATE || catalog != RelationRelationId) return;
  Relation relation = RelationIdGetRelation(object);
  if (relation == nullptr) return;
  at_boundary([&] { return list_file(relation); });
  RelationClose(relation);
}

}  // namespace

void watch_transaction_ends() {
  access_hook_after_marks = std::exchange(object_access_hook, on_create);
  call(RegisterXactCallback, on_transaction_end, nullptr);
  call(RegisterSubXactCallback, on_subtransaction, nullptr);
}

void mark_unfinished(Oid table) {
  std::vector<Oid> relations{table};
  for (size_t i = 0; i < relations.size(); ++i) {
    const OpenRelation relation(relations[i]);
    const Oid toast = relation->rd_rel->reltoastrelid;
    if (!list_file(relation.get())) return;
    if (toast != InvalidOid) relations.push_back(toast);
    for (const Oid index : indexes_of(relations[i])) relations.push_back(index);
  }
}

Override<bool> mark_new_relations() {
  return {marks_new_relations, true};
}

void remove_abandoned_files() {
  std::error_code no_folder;
  for (const auto& entry : std::filesystem::directory_iterator(kFolder, no_folder)) {
    if (!entry.path().filename().string().starts_with(name_prefix())) continue;
    held.reserve(held.size() + 1);
    Marker marker{entry.path(), open(entry.path().c_str(), O_RDONLY | O_CLOEXEC),
                  GetCurrentSubTransactionId()};
    if (marker.descriptor < 0) continue;
    if (flock(marker.descriptor, LOCK_EX | LOCK_NB) != 0) {
      release(marker, false);
      continue;
    }
    held.push_back(std::move(marker));
    remove_listed_files(held.back());
  }
}

}  // namespace apsp2::pg
