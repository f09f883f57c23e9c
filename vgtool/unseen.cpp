#include "vgtool/unseen.h"

#include <sys/ptrace.h>

#include <string>

#include "vgtool/process.h"

namespace pagegrind::tool {
namespace {

// Sockets, graphics cards and the like share a ring or a buffer with the program in this way.
const char* sharer_of_mapping(UWord flags, Int descriptor) {
  constexpr ULong kMemoryDevices = 1;  // the major number of /dev/zero
  vg_stat status{};
  if ((flags & (VKI_MAP_SHARED | VKI_MAP_ANONYMOUS)) != VKI_MAP_SHARED ||
      VG_(fstat)(descriptor, &status) != 0) {
    return nullptr;
  }
  if (VKI_S_ISSOCK(status.mode)) return "a socket's mapped ring";
  if (VKI_S_ISCHR(status.mode) && status.rdev >> 8 != kMemoryDevices) return "a mapped device";
  return nullptr;
}

bool peeks_or_pokes(UWord request) {
  return request == PTRACE_PEEKTEXT || request == PTRACE_PEEKDATA || request == PTRACE_POKETEXT ||
         request == PTRACE_POKEDATA;
}

const char* unseen_channel(UInt call, const UWord* arguments) {
  constexpr UWord kXdpLevel = 283;  // SOL_XDP
  switch (call) {
    case __NR_io_uring_setup:
      return "io_uring";
    case __NR_process_vm_readv:
    case __NR_process_vm_writev:
      return "the far side of process_vm_readv or process_vm_writev";
    case __NR_ptrace:
      return peeks_or_pokes(arguments[0]) ? "ptrace" : nullptr;
    case __NR_userfaultfd:
      return "userfaultfd";
    case __NR_setsockopt:
      return arguments[1] == kXdpLevel ? "an AF_XDP socket" : nullptr;
    case __NR_mmap:
      return sharer_of_mapping(arguments[3], static_cast<Int>(arguments[4]));
    default:
      return nullptr;
  }
}

}  // namespace

void note_unseen_transfers(UInt call, const UWord* arguments) {
  if (!is_captured()) return;
  if (const char* channel = unseen_channel(call, arguments)) {
    recorder()->note(std::string("I/O through ") + channel +
                     " was not seen, so pages that only it touched are missing from the counts");
  }
}

}  // namespace pagegrind::tool
