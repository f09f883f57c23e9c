#include "vgtool/access_buffer.h"

#include "vgtool/process.h"
#include "vgtool/sites/call_tracker.h"

namespace pagegrind::tool::access_buffer {
namespace {

constexpr std::size_t kFullEntries = kFullOffset / sizeof(Access);

alignas(64) Access entries[kCapacity];
std::size_t first_entry;

void rewind(ThreadId thread, ULong /*superblocks*/ = 0) {
  // Starting at the end makes every superblock drain, so that a skip ends where it should.
  first_entry = recorder() != nullptr && recorder()->skip_ends_soon() ? kFullEntries : 0;
  const std::uint64_t position = first_entry * sizeof(Access);
  VG_(set_shadow_regs_area)
  (thread, 1, 0, sizeof position, reinterpret_cast<const UChar*>(&position));
  if (call_tracker != nullptr) call_tracker->resume(thread);
}

void hand_over(ThreadId thread, ULong /*superblocks*/ = 0) {
  std::uint64_t position = 0;
  VG_(get_shadow_regs_area)(thread, reinterpret_cast<UChar*>(&position), 1, 0, sizeof position);
  const Access* end = entries + position % kOneInstruction / sizeof(Access);
  record({entries + first_entry, end}, position / kOneInstruction);
  if (call_tracker != nullptr) call_tracker->settle();
}

}  // namespace

Addr address() { return word_of(entries); }

void drain() {
  const ThreadId thread = VG_(get_running_tid)();
  hand_over(thread);
  rewind(thread);
}

void track() {
  VG_(track_start_client_code)(rewind);
  VG_(track_stop_client_code)(hand_over);
}

}  // namespace pagegrind::tool::access_buffer
