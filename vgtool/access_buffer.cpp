#include "vgtool/access_buffer.h"

#include "vgtool/batch.h"
#include "vgtool/process.h"
#include "vgtool/sites/call_tracker.h"

namespace pagegrind::tool::access_buffer {
namespace {

static_assert(sizeof(Position) == sizeof(std::uint64_t));
static_assert(Position{.stores = BatchRoom{}.size()}.stores == BatchRoom{}.size());

alignas(64) BatchRoom room;
const PackedAccess* first_entry;

std::uint32_t low_address(const PackedAccess* entry) {
  tl_assert(word_of(entry) <= UINT32_MAX);
  return static_cast<std::uint32_t>(word_of(entry));
}

void rewind(ThreadId thread, ULong /*superblocks*/ = 0) {
  // Starting at the end makes every superblock drain, so that a skip ends where it should.
  first_entry = &room[skip_ends_soon() ? kFullBatch : 0];
  const Position position{.next_entry = low_address(first_entry)};
  VG_(set_shadow_regs_area)
  (thread, 1, 0, sizeof position, reinterpret_cast<const UChar*>(&position));
  if (call_tracker != nullptr) call_tracker->resume(thread);
}

void hand_over(ThreadId thread, ULong /*superblocks*/ = 0) {
  Position position{};
  VG_(get_shadow_regs_area)(thread, reinterpret_cast<UChar*>(&position), 1, 0, sizeof position);
  const auto* end = pointer_to<PackedAccess>(position.next_entry);
  record({{first_entry, end}, position.stores, position.instructions});
  if (call_tracker != nullptr) call_tracker->settle();
}

}  // namespace

Addr address() { return word_of(&room); }

std::uint32_t full_address() { return low_address(&room[kFullBatch]); }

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
