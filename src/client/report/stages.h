#pragma once

#include "client/report/facts.h"
#include "client/report/html.h"

namespace apsp2::client {

// A table of the computation's stages, with the meaning of each term of art in it.
Html render_stages(const Facts& facts);

}  // namespace apsp2::client
