// All that the tool does differently on x86-64 and on arm64.
#pragma once

#include "vgtool/valgrind_api.h"

#if defined(VGA_amd64)
#define PAGEGRIND_VEX_DECODER "disInstr_AMD64"
#elif defined(VGA_arm64)
#define PAGEGRIND_VEX_DECODER "disInstr_ARM64"
#else
#error "pagegrind captures on x86-64 and arm64 only; build it with -DPAGEGRIND_CAPTURE=OFF"
#endif
