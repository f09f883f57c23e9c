// Include this to simulate policies on a trace: choose() them, make a Plan with plan_of(), run it
// with sweep(), and print the Results as a table, CSV or JSON. The manual's library.md has more.
#pragma once

// First, as it turns on the engine's checks.
#include "pagegrind/policy.h"
// The rest.
#include "pagegrind/trace.h"
#include "sim/plugin/loader.h"
#include "sim/plugin/run_time.h"
#include "sim/policy/choice.h"
#include "sim/report/csv.h"
#include "sim/report/table.h"
#include "sim/result/conditions.h"
#include "sim/result/json.h"
#include "sim/sweep/sweep.h"
