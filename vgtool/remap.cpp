// mremap(2) with MREMAP_DONTUNMAP, which Valgrind refuses: the pages move, and their old range
// stays mapped.

#include <sys/mman.h>

#include "vgtool/call_wrapper.h"
#include "vgtool/kernel.h"

namespace pagegrind::tool {
namespace {

SysRes move_and_keep_range(Addr from, SizeT old_size, SizeT new_size, UWord flags, Addr wanted) {
  const SizeT size = VG_PGROUNDUP(old_size);
  const bool is_fixed = (flags & MREMAP_FIXED) != 0;
  if (size == 0 || size != VG_PGROUNDUP(new_size) || (is_fixed && !VG_IS_PAGE_ALIGNED(wanted))) {
    return VG_(mk_SysRes_Error)(VKI_EINVAL);
  }
  if (from + size < from || !VG_(am_is_valid_for_client)(from, size, VKI_PROT_NONE)) {
    return VG_(mk_SysRes_Error)(VKI_EFAULT);
  }
  Bool has_room = False;
  const Addr to = VG_(am_get_advisory_client_simple)(is_fixed ? wanted : 0, size, &has_room);
  if (!has_room) return VG_(mk_SysRes_Error)(VKI_ENOMEM);

  const NSegment source = *VG_(am_find_nsegment)(from);
  const SysRes result = system_call(__NR_mremap, from, size, size, flags | MREMAP_FIXED, to);
  if (sr_isError(result)) return result;
  const UInt protection = (source.hasR ? PROT_READ : 0) | (source.hasW ? PROT_WRITE : 0) |
                          (source.hasX ? PROT_EXEC : 0);
  if (VG_(am_notify_client_mmap)(to, size, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
    VG_(discard_translations)(to, size, "pagegrind");
  }
  if (source.hasT) VG_(discard_translations)(from, size, "pagegrind");
  record_move(from, to, size);
  return result;
}

}  // namespace

CallWrapper valgrinds_mremap asm("__real_vgSysWrap_generic_sys_mremap_before");
CallWrapper our_mremap asm("__wrap_vgSysWrap_generic_sys_mremap_before");

void our_mremap(ThreadId thread, void* layout, WrappedCall* call, CallStatus* status,
                UWord* flags) {
  const UWord* given = call->arguments;
  if ((given[3] & MREMAP_DONTUNMAP) == 0) {
    return valgrinds_mremap(thread, layout, call, status, flags);
  }
  status->complete(move_and_keep_range(given[0], given[1], given[2], given[3], given[4]));
}

}  // namespace pagegrind::tool
