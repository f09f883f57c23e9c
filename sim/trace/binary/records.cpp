#include "sim/trace/binary/records.h"

#include "sim/io/console.h"

namespace pagegrind {

RecordReader::RecordReader(std::unique_ptr<ByteSource> bytes, TraceHeader header)
    : bytes_(std::move(bytes)), header_(std::move(header)), buffer_(kBufferSize) {}

bool RecordReader::read(TraceBlock& block) {
  // No format has more than one access in two bytes.
  static_assert(kBufferSize / 2 <= kMaxBlockAccesses);
  accesses_.clear();
  for (bool ended = false; accesses_.empty() && !ended;) {
    // The buffer is filled, so that a pipe gives the same blocks as a file.
    std::size_t size = held_;
    while (!ended && size < buffer_.size()) {
      const std::size_t got = bytes_->read(std::span(buffer_).subspan(size));
      size += got;
      ended = got == 0;
    }
    std::string_view rest(buffer_.data(), size);
    decode(rest);
    if (!rest.empty() && (ended || rest.size() == size)) {
      throw Error("{}: record {} is {}", bytes_->name(), record_number_ + 1,
                  ended ? "cut short" : "longer than the limit of 128 KiB");
    }
    held_ = rest.size();
    std::memmove(buffer_.data(), rest.data(), held_);
  }
  block.accesses.swap(accesses_);
  block.events.clear();
  block.instructions = instructions_;
  block.time_ns = 0;
  return !block.accesses.empty();
}

TraceSummary RecordReader::summary() const {
  TraceSummary summary{.instructions = instructions_};
  if (left_out_ > 0) {
    summary.notes.push_back(fmt::format("left out {} of size 0, or neither a read nor a write",
                                        counted(left_out_, "record")));
  }
  return summary;
}

Error RecordReader::corrupt(std::string_view cause) const {
  return Error("{}: record {} is corrupt: {}", bytes_->name(), record_number_, cause);
}

}  // namespace pagegrind
