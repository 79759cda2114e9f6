#include "postgres/compute/progress.h"

namespace apsp2::pg {
namespace {

constexpr int kMarkSlot = PGSTAT_NUM_PROGRESS_PARAM - 3;
constexpr int kStageSlot = kMarkSlot + 1;
constexpr int kFractionSlot = kMarkSlot + 2;
constexpr double kFractionUnits = 1e6;

// With the pid in it, a mark that a terminated backend left means nothing to the entry's next user.
int64 mark_of(int pid) {
  constexpr int64 kApsp2 = 0x61707370;
  return kApsp2 << 32 | pid;
}

}  // namespace

Progress::~Progress() {
  const Override tracked(pgstat_track_activities, true);
  pgstat_progress_update_param(kMarkSlot, 0);
}

void Progress::show(Stage stage, double fraction) {
  if (on_show) on_show();
  fraction_ = std::clamp(fraction, fraction_, 1.0);
  const int slots[] = {kMarkSlot, kStageSlot, kFractionSlot};
  const int64 values[] = {mark_of(MyProcPid), static_cast<int64>(stage),
                          static_cast<int64>(fraction_ * kFractionUnits)};
  pgstat_progress_update_multi_param(std::size(slots), slots, values);
}

std::optional<Progress::Seen> Progress::of(const PgBackendStatus& backend) {
  const int64* slots = backend.st_progress_param;
  if (slots[kMarkSlot] != mark_of(backend.st_procpid) ||
      static_cast<uint64>(slots[kStageSlot]) >= kStageCount) {
    return std::nullopt;
  }
  return Seen{static_cast<Stage>(slots[kStageSlot]),
              static_cast<double>(slots[kFractionSlot]) / kFractionUnits};
}

}  // namespace apsp2::pg
