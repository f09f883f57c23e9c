// LRU's exact faults and write-backs at every size of memory, from one pass over a trace.
#pragma once

#include <string>

#include "sim/result/lru_curve.h"
#include "sim/settings/settings.h"
#include "sim/trace/trace.h"

namespace pagegrind {

// Of the settings, only the page size, the sub-page size and the treatment of unmaps count.
LruCurve lru_curve(const std::string& name, TraceReader& reader, const Settings& settings);

}  // namespace pagegrind
