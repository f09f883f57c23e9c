#include "vgtool/access_buffer.h"

#include "vgtool/batch.h"
#include "vgtool/process.h"
#include "vgtool/sites/call_tracker.h"

namespace pagegrind::tool::access_buffer {
namespace {

static_assert(sizeof(Position) == sizeof(std::uint64_t));
static_assert(Position{.stores = BatchRoom{}.size()}.stores == BatchRoom{}.size());

alignas(64) BatchRoom only_room;
BatchRoom* room = &only_room;

std::uint32_t address_of(const PackedAccess& entry) {
  tl_assert(word_of(&entry) <= INT32_MAX);
  return static_cast<std::uint32_t>(word_of(&entry));
}

void rewind(ThreadId thread, ULong /*superblocks*/ = 0) {
  // If every superblock drains, a skip ends where it should.
  const std::size_t full = skip_ends_soon() ? 0 : kFullBatch;
  const Cursor cursor{{address_of(room->front())}, address_of((*room)[full])};
  VG_(set_shadow_regs_area)(thread, 1, 0, sizeof cursor, reinterpret_cast<const UChar*>(&cursor));
  if (call_tracker != nullptr) call_tracker->resume(thread);
}

void hand_over(ThreadId thread, ULong /*superblocks*/ = 0) {
  Position position{};
  VG_(get_shadow_regs_area)(thread, reinterpret_cast<UChar*>(&position), 1, 0, sizeof position);
  const PackedAccess* first = room->data();
  record({{first, pointer_to<PackedAccess>(position.next_entry)},
          position.stores,
          position.instructions});
  if (call_tracker != nullptr) call_tracker->settle();
}

}  // namespace

Addr address() { return word_of(room); }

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
