// Turns system calls on regular files into events.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <optional>

#include "vgtool/descriptors.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

class FileView {
 public:
  explicit FileView(Descriptors& descriptors) : descriptors_(descriptors) {}

  void before_call(ThreadId thread, UInt call, const UWord* arguments);
  // For a call that succeeded.
  void after_call(ThreadId thread, UInt call, const UWord* arguments, UWord result);

 private:
  // Where a transfer began, if not at the descriptor's own position.
  using Start = std::optional<std::uint64_t>;

  void after_transfer(UInt call, const UWord* arguments, Bytes moved);
  void after_control(UInt call, const UWord* arguments, UWord result);
  void opened(UWord descriptor, UWord flags);
  void transferred(EventKind kind, UWord descriptor, Bytes moved, Start start = {});
  void report(EventKind kind, UWord descriptor, UWord offset = 0, UWord length = 0,
              std::uint32_t flags = 0);
  void report_new_size(UWord descriptor);

  Descriptors& descriptors_;
  // The file whose last name a thread's call is about to take.
  absl::flat_hash_map<ThreadId, Inode> doomed_;
};

}  // namespace pagegrind::tool
