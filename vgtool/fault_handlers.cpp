#include "vgtool/fault_handlers.h"

#include <initializer_list>

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

void keep_registers_loosely() {
  VG_(clo_vex_control).iropt_register_updates_default = VexRegUpdSpAtMemAccess;
  VG_(clo_px_file_backed) = VexRegUpdSpAtMemAccess;
}

// Exact registers at each memory access are not enough: a division faults too, and Valgrind would
// still drop a load that only probes a page.
void keep_registers_for_handlers() {
  VexRegisterUpdates& rule = vex_control.iropt_register_updates_default;
  if (rule == VexRegUpdAllregsAtEachInsn && VG_(clo_px_file_backed) == rule) return;
  for (const Int signal : {VKI_SIGSEGV, VKI_SIGBUS, VKI_SIGFPE}) {
    const auto handler = handler_of_program(signal);
    if (handler == VKI_SIG_DFL || handler == VKI_SIG_IGN) continue;
    rule = VG_(clo_px_file_backed) = VexRegUpdAllregsAtEachInsn;
    return VG_(discard_translations)(0, ULong{1} << 63, "pagegrind");
  }
}

}  // namespace pagegrind::tool
