// Turns a tree of instructions into a tree of frames, in which an inlined call is a frame too.
#pragma once

#include <span>

#include "sim/base/sites.h"
#include "sim/capture/symbols.h"

namespace pagegrind {

// Each site's location is an index into `chains`, and its caller comes before it. It keeps its id,
// which now stands for its innermost frame. What would pass a .pgt's limits loses detail.
SiteTable with_inlined_frames(std::span<const Site> sites, std::vector<InlineChain> chains);

}  // namespace pagegrind
