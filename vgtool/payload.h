// The data that a system call moves. Valgrind reports the buffers that a call is offered, so that
// Memcheck can check them all, but the kernel touches only as much as the call's result says.
#pragma once

#include <vector>

#include "sim/base/access.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

class Payload {
 public:
  struct Buffer {
    Addr start;
    SizeT moved;  // bytes from its start
  };

  // Without a result, or with an error, nothing has moved. A call has no buffers here if
  // Valgrind's own report of it is right.
  void find(UInt call, const UWord* arguments, SysRes result = VG_(mk_SysRes_Error)(VKI_EINTR));

  // What the kernel does to the buffers.
  AccessKind kind() const { return kind_; }
  const std::vector<Buffer>& buffers() const { return buffers_; }
  bool has_buffer_at(Addr start) const;

 private:
  // Returns what is left of `moved`.
  SizeT add_buffer(Addr start, SizeT size, SizeT moved);
  void add_vector(Addr vector, UWord count, SizeT moved);
  void add_message(Addr header, SizeT moved);
  void add_messages(Addr headers, UWord count, UWord completed);

  AccessKind kind_ = AccessKind::kRead;
  std::vector<Buffer> buffers_;
  std::vector<Addr> sorted_starts_;
};

}  // namespace pagegrind::tool
