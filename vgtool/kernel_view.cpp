#include "vgtool/kernel_view.h"

#include <optional>
#include <utility>

#include "vgtool/architecture.h"
#include "vgtool/file_view.h"
#include "vgtool/mapping_view.h"
#include "vgtool/process.h"

namespace pagegrind::tool::kernel_view {
namespace {

struct View {
  Descriptors descriptors;
  FileView files{descriptors};
  MappingView mappings{descriptors};
  bool is_vfork = false;     // the system call under way
  std::uint32_t ticket = 0;  // of the fork under way
};

View* view;

bool is_vfork(UInt call, const UWord* arguments) {
  return call == __NR_vfork || (call == __NR_clone && (arguments[0] & VKI_CLONE_VM) != 0);
}

}  // namespace

void begin_image() {
  const std::uint32_t ticket = view != nullptr ? std::exchange(view->ticket, 0) : 0;
  recorder()->add({.kind = EventKind::kProgram,
                   .offset = Bytes{ticket},
                   .number = static_cast<std::uint32_t>(VG_(getpid)()),
                   .name = VG_(args_the_exename)});
  if (ticket == 0) {
    delete std::exchange(view, new View);
    view->mappings.describe_all();
  }
  view->mappings.hide_valgrind();
}

void announce_fork() {
  view->ticket = recorder()->new_ticket();
  recorder()->add({.kind = EventKind::kFork,
                   .number = view->ticket,
                   .flags = view->is_vfork ? ForkFlags::kBorrowsMemory : 0});
}

void end_fork(bool has_failed) {
  if (!is_captured()) return;
  const SpaceId child{std::exchange(view->ticket, 0)};
  if (has_failed && child != SpaceId{}) recorder()->add({EventKind::kRemove, child, 0, kAllMemory});
}

void before_call(ThreadId thread, UInt call, const UWord* arguments) {
  if (!is_captured()) return;
  view->is_vfork = is_vfork(call, arguments);
  view->files.before_call(thread, call, arguments);
}

void after_call(ThreadId thread, UInt call, const UWord* arguments, SysRes result) {
  if (!is_captured()) return;
  if (sr_isError(result)) return end_fork(true);
  view->files.after_call(thread, call, arguments, sr_Res(result));
  view->mappings.after_call(call, arguments, sr_Res(result));
}

}  // namespace pagegrind::tool::kernel_view
