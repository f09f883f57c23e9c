// A file without a name in $TMPDIR, for what is too large for memory. It leaves nothing behind.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "sim/io/byte_source.h"
#include "sim/io/descriptor.h"

namespace pagegrind {

class ScratchFile {
 public:
  ScratchFile();

  Bytes size() const { return size_; }

  void write_at(std::uint64_t offset, std::span<const std::byte> bytes);
  void append(std::string_view bytes) { write_at(size_.count, std::as_bytes(std::span(bytes))); }
  // Fills the span, from bytes that were written.
  void read_at(std::uint64_t offset, std::span<std::byte> bytes) const;
  // Reads all that has been written so far.
  std::unique_ptr<ByteSource> open() const { return open_extent(name_, file_, Bytes{}, size_); }

 private:
  [[noreturn]] void fail_to_write() const;

  std::string name_;
  Descriptor file_;
  Bytes size_;
};

}  // namespace pagegrind
