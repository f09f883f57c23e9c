// Turns the program's first mappings, and the system calls that change them, into events.
#pragma once

#include <map>

#include "vgtool/descriptors.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

// More than any processor gives to a program.
inline constexpr Bytes kAllMemory{std::uint64_t{1} << 56};

class MappingView {
 public:
  explicit MappingView(Descriptors& descriptors) : descriptors_(descriptors) {}

  void describe_all();
  // Keeps the recorder from touching what Valgrind has put among the program's memory.
  void hide_valgrind() const;
  // For a call that succeeded.
  void after_call(UInt call, const UWord* arguments, UWord result);

 private:
  struct Range {
    Addr begin = 0;
    Addr end = 0;

    static Range of_pages(Addr address, SizeT size) {
      return {address, VG_PGROUNDUP(address + size)};
    }
    Bytes length() const { return Bytes{end - begin}; }
    bool holds(Addr address) const { return address >= begin && address < end; }
  };
  // What lies behind a mapping. Valgrind keeps track of its protection.
  struct Backing {
    FileId file = kNoFile;
    Bytes offset{};
    std::uint32_t flags = 0;  // MapFlags

    Backing from(Addr distance) const {
      return {file, file == kNoFile ? Bytes{} : offset + Bytes{distance}, flags};
    }
  };
  struct FileMapping {
    Addr end;
    Backing backing;
  };

  void describe(const NSegment& segment);
  void after_mmap(Range range, const UWord* arguments);
  void after_mremap(Range before, Range after, UWord flags);
  void after_brk(Addr end);
  void after_shmat(Addr address, UWord id);
  void after_shmdt(Addr address);

  void map(Range range, const Backing& backing, std::uint32_t protection);
  void remove(Range range);
  void report(EventKind kind, Range range, std::uint32_t number = 0, std::uint32_t flags = 0) const;
  Backing backing_at(Addr address) const;
  void remember(Range range, const Backing& backing);

  Descriptors& descriptors_;
  std::map<Addr, FileMapping> file_mappings_;  // by their first address
  Addr heap_end_ = 0;
  Range preload_;  // Valgrind's library
  bool locks_future_ = false;
};

}  // namespace pagegrind::tool
