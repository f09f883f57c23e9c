#include "vgtool/kernel.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "vgtool/architecture.h"
#include "vgtool/backlog.h"
#include "vgtool/exec.h"
#include "vgtool/fault_handlers.h"
#include "vgtool/job_control.h"
#include "vgtool/kernel_view.h"
#include "vgtool/payload.h"
#include "vgtool/process.h"
#include "vgtool/shared_translations.h"
#include "vgtool/unseen.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {
namespace {

// Of the call that is starting, or else ending. Other threads may make calls between the two.
Payload* payload;
// What the call that is ending wrote. It waits for the call's events, which must come first.
std::vector<std::pair<Addr, SizeT>>* written;

void touch(AccessKind kind, Addr address, SizeT size) {
  while (size > 0 && VG_(am_is_valid_for_client)(address, 1, VKI_PROT_NONE)) {
    const SizeT most = PackedAccess::kMaxSize.count;
    const SizeT piece = std::min(size, most - address % most);
    record({{{PackedAccess(kind, address, Bytes{piece})}}, kind == AccessKind::kWrite ? 1U : 0U});
    address += piece;
    size -= piece;
  }
}

void on_read(CorePart part, ThreadId, const HChar*, Addr address, SizeT size) {
  if (part != Vg_CoreSysCall || payload->has_buffer_at(address)) return;
  touch(AccessKind::kRead, address, size);
}

void on_read_string(CorePart part, ThreadId, const HChar*, Addr address) {
  if (part == Vg_CoreSysCall) touch(AccessKind::kRead, address, readable_string(address).size());
}

void on_write(CorePart part, ThreadId, Addr address, SizeT size) {
  if (part == Vg_CoreSysCall) written->emplace_back(address, size);
  if (part == Vg_CoreSignal) touch(AccessKind::kWrite, address, size);
}

// The kernel frees whole pages, also when the heap's end lies within one.
void on_unmap(Addr address, SizeT size) {
  const Addr begin = VG_PGROUNDUP(address);
  const Addr end = VG_PGROUNDUP(address + size);
  if (is_captured() && end > begin) {
    recorder()->apply({EventKind::kUnmap, {}, begin, Bytes{end - begin}});
  }
}

// A mapping may replace live pages, and Valgrind reports no unmap for those.
void on_map(Addr address, SizeT size, Bool, Bool, Bool, ULong) { on_unmap(address, size); }

void on_move(Addr from, Addr to, SizeT size) {
  if (is_captured()) recorder()->apply({EventKind::kMove, {}, from, Bytes{size}, to});
}

bool frees_pages(UWord advice) {
  constexpr UWord kDontNeed = 4;
  constexpr UWord kRemove = 9;
  constexpr UWord kDontNeedLocked = 24;
  return advice == kDontNeed || advice == kRemove || advice == kDontNeedLocked;
}

bool waits(UInt call) {
  static constexpr UInt kWaits[] = {__NR_poll,           __NR_select,          __NR_pause,
                                    __NR_epoll_wait,     __NR_ppoll,           __NR_pselect6,
                                    __NR_epoll_pwait,    __NR_accept,          __NR_accept4,
                                    __NR_nanosleep,      __NR_clock_nanosleep, __NR_rt_sigsuspend,
                                    __NR_rt_sigtimedwait};
  return std::ranges::count(kWaits, call) > 0;
}

void before_system_call(ThreadId thread, UInt call, UWord* arguments, UInt) {
  backlog::before_call(call, arguments);
  kernel_view::before_call(thread, call, arguments);
  payload->find(call, arguments);
  job_control::before_call(call, arguments);
  stop_sharing_on_change_of_user(call);
  // Any call may wake another process, and what led to it must be in the trace first.
  if (is_captured() && (has_company() || waits(call))) recorder()->flush();
}

void touch_for_call(UInt call, const UWord* arguments, SysRes result) {
  payload->find(call, arguments, result);
  for (const auto& [start, moved] : payload->buffers()) touch(payload->kind(), start, moved);
  for (const auto& [address, size] : *written) {
    if (!payload->has_buffer_at(address)) touch(AccessKind::kWrite, address, size);
  }
  written->clear();
}

void after_system_call(ThreadId thread, UInt call, UWord* arguments, UInt, SysRes result) {
  kernel_view::after_call(thread, call, arguments, result);
  touch_for_call(call, arguments, result);
  job_control::after_call();
  if (sr_isError(result)) return after_failed_start();
  note_unseen_transfers(call, arguments);
  if (call == __NR_rt_sigaction) keep_registers_for_handlers();
  if (call == __NR_madvise && frees_pages(arguments[2])) on_unmap(arguments[0], arguments[1]);
}

}  // namespace

void record_move(Addr from, Addr to, SizeT size) {
  on_unmap(to, size);
  on_move(from, to, size);
}

void track_kernel() {
  payload = new Payload;
  written = new std::vector<std::pair<Addr, SizeT>>;
  VG_(needs_syscall_wrapper)(before_system_call, after_system_call);
  VG_(track_pre_mem_read)(on_read);
  VG_(track_pre_mem_read_asciiz)(on_read_string);
  VG_(track_post_mem_write)(on_write);
  VG_(track_new_mem_mmap)(on_map);
  VG_(track_die_mem_munmap)(on_unmap);
  VG_(track_die_mem_brk)(on_unmap);
  VG_(track_copy_mem_remap)(on_move);
}

}  // namespace pagegrind::tool
