#pragma once

#include "core/methods/job.h"
#include "core/pipeline/settings.h"

namespace apsp2 {

Settings settings_for(Method method, const Graph& graph);

// The nine stages on one connected part, then its tiles.
void run_pipeline(const Job& job);

// Reports the nine stages as idle, for a part that a single search covers.
void report_idle_stages(const Job& job);

}  // namespace apsp2
