/* Marks a region of interest, from C or C++. Capture with --start-paused, and the trace holds only
 * what the program does between PAGEGRIND_REGION_BEGIN() and PAGEGRIND_REGION_END(). There is one
 * switch for all threads and processes, so regions do not nest. Outside pagegrind each macro costs
 * a few instructions and does nothing. */
#ifndef PAGEGRIND_REGION_H
#define PAGEGRIND_REGION_H

#include <valgrind/valgrind.h>

#define PAGEGRIND_REQUEST_BEGIN VG_USERREQ_TOOL_BASE('P', 'G')
#define PAGEGRIND_REQUEST_END (PAGEGRIND_REQUEST_BEGIN + 1)

#define PAGEGRIND_REGION_BEGIN() \
  VALGRIND_DO_CLIENT_REQUEST_STMT(PAGEGRIND_REQUEST_BEGIN, 0, 0, 0, 0, 0)
#define PAGEGRIND_REGION_END() VALGRIND_DO_CLIENT_REQUEST_STMT(PAGEGRIND_REQUEST_END, 0, 0, 0, 0, 0)

#endif
