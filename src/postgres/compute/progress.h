// Progress travels in the last slots of the backend's status entry, which PostgreSQL's own
// commands leave alone. So it needs no shared memory, and no preloading.
#pragma once

#include "core/base/stage_log.h"
#include "postgres/bridge/scopes.h"

namespace apsp2::pg {

class Progress : Pinned {
 public:
  Progress() { show(Stage::kRead, 0); }
  ~Progress();

  // The fraction that is shown never falls.
  void show(Stage stage, double fraction);

  // It is called many times a second, and may throw to stop the work.
  std::function<void()> on_show;

  struct Seen {
    Stage stage;
    double fraction;
  };
  static std::optional<Seen> of(const PgBackendStatus& backend);

 private:
  double fraction_ = 0;
};

}  // namespace apsp2::pg
