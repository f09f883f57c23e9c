// Include this to write a policy. It has the base classes Policy and HybridPolicy, lists and heaps
// of pages, and PAGEGRIND_PLUGIN. The manual's adding-a-policy.md explains them.
#pragma once

#define PAGEGRIND_CHECK_POLICIES

#include "sim/base/random.h"
#include "sim/plugin/manifest.h"
#include "sim/policy/hybrid_policy.h"
#include "sim/policy/parts/fraction.h"
#include "sim/policy/parts/frame_filler.h"
#include "sim/policy/parts/hit_records.h"
#include "sim/policy/parts/page_heap.h"
#include "sim/policy/parts/page_list.h"
#include "sim/policy/parts/page_queue.h"
#include "sim/policy/parts/scan_queue.h"
#include "sim/policy/policy.h"

// Makes one or more policy classes known to --plugin. Write it once, after the classes.
// clang-format off
#define PAGEGRIND_PLUGIN(...)                                                              \
  extern "C" [[gnu::visibility("default")]] const ::pagegrind::Manifest pagegrind_plugin{  \
      .interface = "@PAGEGRIND_INTERFACE@",                                                \
      .policies = ::pagegrind::kGuardedPolicies<__VA_ARGS__>}
// clang-format on
