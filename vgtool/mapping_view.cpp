#include "vgtool/mapping_view.h"

#include <sys/mman.h>
#include <sys/shm.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "sim/base/text.h"
#include "vgtool/process.h"

// The linker marks the tool's code, among which is some that the program runs.
extern const char kToolBegin[] asm("__executable_start");
extern const char kToolEnd[] asm("etext");

namespace pagegrind::tool {
namespace {

// Made-up devices, for memory that is a file only to the kernel.
constexpr std::uint64_t kSharedAnonymousDevice = std::uint64_t{1} << 62;
constexpr std::uint64_t kSystemVDevice = kSharedAnonymousDevice + 1;

constexpr std::uint32_t kReadWrite = MapFlags::kRead | MapFlags::kWrite;
static_assert(MapFlags::kRead == PROT_READ && MapFlags::kWrite == PROT_WRITE &&
              MapFlags::kExecute == PROT_EXEC);

std::uint32_t protection_at(Addr address) {
  const NSegment* segment = VG_(am_find_nsegment)(address);
  if (segment == nullptr) return 0;
  return (segment->hasR ? MapFlags::kRead : 0) | (segment->hasW ? MapFlags::kWrite : 0) |
         (segment->hasX ? MapFlags::kExecute : 0);
}

std::vector<NSegment> segments_of_program() {
  std::vector<Addr> starts(16);
  Int count = 0;
  while ((count = VG_(am_get_segment_starts)(SkAnonC | SkFileC | SkShmC, starts.data(),
                                             static_cast<Int>(starts.size()))) < 0) {
    starts.resize(-count);
  }
  std::vector<NSegment> segments;
  segments.reserve(count);
  for (Int i = 0; i < count; ++i) segments.push_back(*VG_(am_find_nsegment)(starts[i]));
  return segments;
}

std::optional<Advice> memory_advice(UWord advice) {
  constexpr UWord kDontNeedLocked = 24;
  static constexpr std::pair<UWord, Advice> kAdvice[] = {
      {MADV_NORMAL, Advice::kNormal},
      {MADV_RANDOM, Advice::kRandom},
      {MADV_SEQUENTIAL, Advice::kSequential},
      {MADV_WILLNEED, Advice::kWillNeed},
      {MADV_DONTNEED, Advice::kDontNeed},
      {kDontNeedLocked, Advice::kDontNeed},
      {MADV_FREE, Advice::kFree},
      {MADV_REMOVE, Advice::kPunchHole},
      {MADV_COLD, Advice::kCold},
      {MADV_PAGEOUT, Advice::kPageOut},
      {MADV_POPULATE_READ, Advice::kPopulateRead},
      {MADV_POPULATE_WRITE, Advice::kPopulateWrite},
      {MADV_DONTFORK, Advice::kDontFork},
      {MADV_DOFORK, Advice::kDoFork},
      {MADV_WIPEONFORK, Advice::kWipeOnFork},
      {MADV_KEEPONFORK, Advice::kDoFork}};
  for (const auto& [number, meaning] : kAdvice) {
    if (number == advice) return meaning;
  }
  return {};
}

}  // namespace

void MappingView::describe_all() {
  heap_end_ = VG_PGROUNDUP(VG_(brk_limit));
  for (const NSegment& segment : segments_of_program()) describe(segment);
  map({VG_(brk_base), heap_end_}, {.flags = MapFlags::kHeap}, kReadWrite);
}

void MappingView::describe(const NSegment& segment) {
  Range range{segment.start, segment.end + 1};
  if (Range{word_of(kToolBegin), word_of(kToolEnd)}.holds(range.begin)) return;
  if (range.holds(VG_(clstk_end))) {
    // The stack is mapped as far as it may grow. Exec has written the arguments to its top.
    const NSegment* room = VG_(am_find_nsegment)(range.begin - 1);
    const bool can_grow = room != nullptr && room->kind == SkResvn;
    map({can_grow ? room->start : range.begin, range.end}, {.flags = MapFlags::kStack}, kReadWrite);
    recorder()->touch(Access(AccessKind::kWrite, range.begin, range.length()));
    return;
  }
  // Valgrind maps a page of the heap before the program asks for any.
  if (range.holds(VG_(brk_base))) range.end = VG_(brk_base);
  Backing backing;
  if (const HChar* path = VG_(am_get_filename)(&segment)) {
    vg_stat status{};
    VG_(stat)(path, &status);
    backing.file = introduce_file({segment.dev, segment.ino}, path,
                                  Bytes{static_cast<ULong>(status.size)}, flags_of_file(path));
    backing.offset = Bytes{static_cast<ULong>(segment.offset)};
  }
  map(range, backing, protection_at(range.begin));
}

void MappingView::hide_valgrind() const {
  for (const Range& range :
       {Range::of_pages(word_of(kToolBegin), word_of(kToolEnd) - word_of(kToolBegin)), preload_}) {
    recorder()->never_touch(range.begin, range.length());
  }
}

void MappingView::after_call(UInt call, const UWord* arguments, UWord result) {
  const Range range =
      Range::of_pages(VG_PGROUNDDN(arguments[0]), arguments[0] % VKI_PAGE_SIZE + arguments[1]);
  switch (call) {
    case __NR_mmap:
      return after_mmap(Range::of_pages(result, arguments[1]), arguments);
    case __NR_munmap:
      return remove(range);
    case __NR_mremap:
      return after_mremap(range, Range::of_pages(result, arguments[2]), arguments[3]);
    case __NR_brk:
      return after_brk(VG_PGROUNDUP(result));
    case __NR_mprotect:
    case __NR_pkey_mprotect:
      return report(EventKind::kProtect, range, 0, arguments[2] & MapFlags::kProtection);
    case __NR_madvise:
      if (const auto advice = memory_advice(arguments[2])) {
        report(EventKind::kAdvise, range, index_of(*advice));
      }
      return;
    case __NR_msync:
      if ((arguments[2] & MS_SYNC) != 0) report(EventKind::kAdvise, range, index_of(Advice::kSync));
      return;
    case __NR_mlock:
    case __NR_mlock2:
      return report(EventKind::kAdvise, range, index_of(Advice::kLock));
    case __NR_munlock:
      return report(EventKind::kAdvise, range, index_of(Advice::kUnlock));
    case __NR_mlockall:
      locks_future_ = (arguments[0] & MCL_FUTURE) != 0;
      if ((arguments[0] & MCL_CURRENT) == 0) return;
      for (const NSegment& segment : segments_of_program()) {
        report(EventKind::kAdvise, {segment.start, segment.end + 1}, index_of(Advice::kLock));
      }
      return;
    case __NR_munlockall:
      locks_future_ = false;
      return report(EventKind::kAdvise, {0, kAllMemory.count}, index_of(Advice::kUnlock));
    case __NR_shmat:
      return after_shmat(result, arguments[0]);
    case __NR_shmdt:
      return after_shmdt(arguments[0]);
    case __NR_shmctl:
      if (arguments[1] == IPC_RMID) report_unlink({kSystemVDevice, arguments[0]});
      return;
    default:
      return;
  }
}

void MappingView::after_mmap(Range range, const UWord* arguments) {
  const UWord flags = arguments[3];
  const bool is_shared = (flags & MAP_SHARED) != 0;
  Backing backing{.flags = (is_shared ? MapFlags::kShared : 0) |
                           ((flags & (MAP_STACK | MAP_GROWSDOWN)) != 0 ? MapFlags::kStack : 0)};
  if ((flags & MAP_ANONYMOUS) == 0) {
    const auto descriptor = static_cast<int>(arguments[4]);
    const Descriptors::Open open = descriptors_.find(descriptor);
    if (open.is_valgrinds) {
      // The loader first maps the whole of a library, and then its parts.
      if (!preload_.holds(range.begin)) preload_ = range;
      return hide_valgrind();
    }
    backing.file = open.file != kNoFile ? open.file : Descriptors::introduce_device(descriptor);
    if (backing.file != kNoFile) backing.offset = Bytes{arguments[5]};
  }
  std::optional<Inode> nameless;
  if (is_shared && backing.file == kNoFile) {
    nameless = {kSharedAnonymousDevice, index_of(recorder()->new_alias())};
    backing.file =
        introduce_file(*nameless, "[shared memory]", range.length(), FileFlags::kInMemory);
  }
  const auto protection = static_cast<std::uint32_t>(arguments[2] & MapFlags::kProtection);
  map(range, backing, protection);
  if (nameless) report_unlink(*nameless);
  if ((flags & MAP_LOCKED) != 0) {
    report(EventKind::kAdvise, range, index_of(Advice::kLock));
  } else if ((flags & (MAP_POPULATE | MAP_NONBLOCK)) == MAP_POPULATE && protection != 0) {
    const bool copies = !is_shared && (protection & MapFlags::kWrite) != 0;
    report(EventKind::kAdvise, range,
           index_of(copies ? Advice::kPopulateWrite : Advice::kPopulateRead));
  }
}

void MappingView::after_mremap(Range before, Range after, UWord flags) {
  const Backing backing = backing_at(before.begin);
  const bool has_moved = before.begin != after.begin;
  // A kMove has taken the mapping along, unless it came before anything was recorded.
  const Addr kept = has_moved && !recorder()->has_recorded()
                        ? 0
                        : std::min(before.length(), after.length()).count;
  map({after.begin + kept, after.end}, backing.from(kept), protection_at(after.begin));
  remove({has_moved ? before.begin : before.begin + kept, before.end});
  remember(after, backing);
  if ((flags & MREMAP_DONTUNMAP) != 0) map(before, backing, protection_at(before.begin));
}

void MappingView::after_brk(Addr end) {
  map({heap_end_, end}, {.flags = MapFlags::kHeap}, kReadWrite);
  remove({end, heap_end_});
  heap_end_ = end;
}

void MappingView::after_shmat(Addr address, UWord id) {
  shmid_ds status{};
  system_call(__NR_shmctl, id, IPC_STAT, word_of(&status));
  const Inode inode{kSystemVDevice, id};
  const bool is_removed = (status.shm_perm.mode & SHM_DEST) != 0;
  const FileId file = introduce_file(inode, "[System V shared memory " + count_text(id) + "]",
                                     Bytes{status.shm_segsz}, FileFlags::kInMemory, is_removed);
  map(Range::of_pages(address, status.shm_segsz), {file, {}, MapFlags::kShared},
      protection_at(address));
  if (is_removed) report_unlink(inode);
}

void MappingView::after_shmdt(Addr address) {
  const FileId file = backing_at(address).file;
  for (auto part = file_mappings_.find(address);
       part != file_mappings_.end() && part->second.backing.file == file;
       part = file_mappings_.lower_bound(address)) {
    remove({part->first, part->second.end});
  }
}

void MappingView::map(Range range, const Backing& backing, std::uint32_t protection) {
  if (range.begin >= range.end || preload_.holds(range.begin)) return;
  remember(range, backing);
  recorder()->add({.kind = EventKind::kMap,
                   .address = range.begin,
                   .length = range.length(),
                   .file = backing.file,
                   .offset = backing.offset,
                   .flags = backing.flags | protection});
  if (locks_future_) report(EventKind::kAdvise, range, index_of(Advice::kLock));
}

void MappingView::remove(Range range) {
  if (range.begin >= range.end) return;
  remember(range, {});
  report(EventKind::kRemove, range);
}

void MappingView::report(EventKind kind, Range range, std::uint32_t number,
                         std::uint32_t flags) const {
  if (range.begin >= range.end || preload_.holds(range.begin)) return;
  recorder()->add({.kind = kind,
                   .address = range.begin,
                   .length = range.length(),
                   .number = number,
                   .flags = flags});
}

MappingView::Backing MappingView::backing_at(Addr address) const {
  auto mapping = file_mappings_.upper_bound(address);
  if (mapping == file_mappings_.begin() || (--mapping)->second.end <= address) return {};
  return mapping->second.backing.from(address - mapping->first);
}

void MappingView::remember(Range range, const Backing& backing) {
  for (const Addr cut : {range.begin, range.end}) {
    auto mapping = file_mappings_.lower_bound(cut);
    if (mapping == file_mappings_.begin() || (--mapping)->second.end <= cut) continue;
    file_mappings_[cut] = {std::exchange(mapping->second.end, cut),
                           mapping->second.backing.from(cut - mapping->first)};
  }
  file_mappings_.erase(file_mappings_.lower_bound(range.begin),
                       file_mappings_.lower_bound(range.end));
  if (backing.file != kNoFile) file_mappings_[range.begin] = {range.end, backing};
}

}  // namespace pagegrind::tool
