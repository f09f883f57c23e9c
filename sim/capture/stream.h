// The .pgt stream of one process image, read without ever blocking.
#pragma once

#include <sys/types.h>

#include <optional>

#include "sim/io/descriptor.h"
#include "sim/trace/pgt/decoder.h"

namespace pagegrind {

class ImageStream {
 public:
  ImageStream(Descriptor connection, Detail detail);

  int descriptor() const { return connection_.get(); }
  pid_t pid() const { return pid_; }

  // The next block, if all of it has arrived. It stays the next until it is taken.
  const TraceBlock* peek();
  void take(TraceBlock& block);
  // No block is left, and none will come.
  bool is_over() const { return !has_next_ && (decoder_.ended() || disconnected_); }

  // Of the blocks taken. It is incomplete, and lacks stores, unless the trailer came.
  TraceSummary summary();
  std::uint64_t instructions() const { return instructions_; }
  const SiteTable& sites() const { return decoder_.sites(); }

 private:
  bool receive();

  Descriptor connection_;
  pid_t pid_;
  pgt::Decoder decoder_;
  TraceBlock next_;
  bool has_next_ = false;
  bool disconnected_ = false;
  std::uint64_t instructions_ = 0;
  FilterTotals traffic_;
};

}  // namespace pagegrind
