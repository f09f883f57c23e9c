// A file or a piece of shared memory, with those of its pages that have ever been in memory.
#pragma once

#include <array>
#include <cstdint>
#include <map>

#include "sim/linux/folio.h"
#include "sim/linux/read_ahead.h"

namespace pagegrind::mm {

// How many pages hold so many bytes.
inline PageIndex pages_for(Bytes bytes) {
  return bytes / kPageSize + (bytes.count % kPageSize.count != 0 ? 1 : 0);
}

class File {
 public:
  FileId id = kNoFile;
  std::uint32_t flags = 0;  // FileFlags
  Bytes size;
  // What was on the disk before the trace. Beyond it, a page that was never written is a hole.
  PageIndex old_pages = 0;

  // An unlinked file goes once nothing holds it.
  bool is_unlinked = false;
  std::uint64_t descriptors = 0;
  Bytes mapped;

  bool is_in_memory() const { return (flags & FileFlags::kInMemory) != 0; }
  bool is_device() const { return (flags & FileFlags::kDevice) != 0; }

  // kNoPage if there is none.
  PageId find(PageIndex index) const {
    if (index / kRun != last_run_) {
      const auto run = runs_.find(index / kRun);
      if (run == runs_.end()) return kNoPage;
      last_run_ = run->first;
      last_ = &run->second;
    }
    return (*last_)[index % kRun];
  }

  void put(PageIndex index, PageId page) {
    const auto [run, is_new] = runs_.try_emplace(index / kRun);
    if (is_new) run->second.fill(kNoPage);
    run->second[index % kRun] = page;
  }

  // Calls visit(page) for each page of the range, and forgets those for which it returns true.
  template <class Visit>
  void erase_if(PageIndex start, PageIndex end, Visit visit) {
    last_run_ = UINT64_MAX;
    for (auto run = runs_.lower_bound(start / kRun);
         run != runs_.end() && run->first * kRun < end;) {
      PageIndex index = run->first * kRun;
      bool is_used = false;
      for (PageId& page : run->second) {
        if (page != kNoPage && index >= start && index < end && visit(page)) page = kNoPage;
        is_used |= page != kNoPage;
        ++index;
      }
      run = is_used ? std::next(run) : runs_.erase(run);
    }
  }

 private:
  static constexpr std::size_t kRun = 64;
  using Run = std::array<PageId, kRun>;

  std::map<PageIndex, Run> runs_;
  mutable PageIndex last_run_ = UINT64_MAX;
  mutable const Run* last_ = nullptr;
};

// What a descriptor or a mapping holds. Children share it with their parent.
struct OpenFile {
  File& file;
  std::uint32_t flags;  // OpenFlags
  FileReadAhead read_ahead;
};

}  // namespace pagegrind::mm
