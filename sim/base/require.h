// The rules that a policy must keep. The built-in ones are tested against them, so for those each
// is an assertion and costs nothing in a release. A policy from elsewhere is always checked.
#pragma once

#ifdef PAGEGRIND_CHECK_POLICIES

#include <stdexcept>

// `misdeed` completes "the policy ...".
#define PAGEGRIND_REQUIRE(condition, misdeed) \
  (__builtin_expect(condition, true) ? void() : throw std::logic_error(misdeed))

#else

#include <cassert>

#define PAGEGRIND_REQUIRE(condition, misdeed) assert((condition) && (misdeed))

#endif
