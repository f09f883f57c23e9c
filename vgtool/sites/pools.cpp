#include "vgtool/sites/pools.h"

#include <valgrind.h>

#include "vgtool/process.h"
#include "vgtool/sites/call_tracker.h"

namespace pagegrind::tool {
namespace {

void announce_block(Addr address, UWord size) {
  if (address == 0 || size > ~address) return;
  recorder()->add({.kind = EventKind::kAllocate, .address = address, .length = Bytes{size}});
}

void announce_free(Addr address) {
  if (address != 0) recorder()->add({.kind = EventKind::kFree, .address = address});
}

}  // namespace

void note_pool_request(const UWord* request) {
  // An allocator that is watched may make them too.
  if (call_tracker == nullptr || recorder() == nullptr || call_tracker->is_in_allocator()) return;
  switch (request[0]) {
    case VG_USERREQ__MALLOCLIKE_BLOCK:
      return announce_block(request[1], request[2]);
    case VG_USERREQ__FREELIKE_BLOCK:
      return announce_free(request[1]);
    case VG_USERREQ__RESIZEINPLACE_BLOCK:
      announce_free(request[1]);
      return announce_block(request[1], request[3]);
    case VG_USERREQ__MEMPOOL_ALLOC:
      return announce_block(request[2], request[3]);
    case VG_USERREQ__MEMPOOL_FREE:
      return announce_free(request[2]);
    case VG_USERREQ__MEMPOOL_CHANGE:
      announce_free(request[2]);
      return announce_block(request[3], request[4]);
    default:
      return;
  }
}

}  // namespace pagegrind::tool
