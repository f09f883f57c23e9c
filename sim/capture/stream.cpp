#include "sim/capture/stream.h"

#include <sys/socket.h>
#include <unistd.h>

#include <array>

#include "sim/io/error.h"

namespace pagegrind {
namespace {

pid_t peer_of(const Descriptor& connection) {
  ucred peer{};
  socklen_t size = sizeof peer;
  ::getsockopt(connection.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size);
  return peer.pid;
}

}  // namespace

ImageStream::ImageStream(Descriptor connection, Detail detail)
    : connection_(std::move(connection)),
      pid_(peer_of(connection_)),
      decoder_(fmt::format("the stream of process {}", pid_)) {
  decoder_.ask_for(detail);
}

const TraceBlock* ImageStream::peek() {
  while (!has_next_) {
    has_next_ = decoder_.next(next_);
    if (!has_next_ && !receive()) return nullptr;
  }
  return &next_;
}

bool ImageStream::receive() {
  std::array<char, 1U << 16> piece;
  const ssize_t got = ::read(connection_.get(), piece.data(), piece.size());
  if (got > 0) decoder_.feed({piece.data(), static_cast<std::size_t>(got)});
  if (got == 0 || (got < 0 && errno != EAGAIN)) disconnected_ = true;
  return got > 0;
}

void ImageStream::take(TraceBlock& block) {
  std::swap(block, next_);
  has_next_ = false;
  instructions_ = block.instructions;
  const std::uint64_t writes = count_writes(block.accesses);
  traffic_ += {.fills = block.accesses.size() - writes, .writebacks = writes};
}

TraceSummary ImageStream::summary() {
  if (decoder_.ended()) return decoder_.finish(true);
  return {.complete = false, .instructions = instructions_, .filter = traffic_};
}

}  // namespace pagegrind
