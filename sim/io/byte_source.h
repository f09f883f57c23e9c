// A stream of bytes that is read once, from a file, a pipe, memory or a decompressor.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "sim/base/units.h"
#include "sim/io/descriptor.h"

namespace pagegrind {

class ByteSource {
 public:
  explicit ByteSource(std::string name) : name_(std::move(name)) {}
  virtual ~ByteSource() = default;

  // For messages.
  const std::string& name() const { return name_; }

  // Reads at least one byte, or returns 0 at the end.
  std::size_t read(std::span<char> into);
  // The next `size` bytes, fewer only at the end, without consuming them.
  std::string_view peek(std::size_t size);

  // From 0 to 1, where the length is known.
  virtual std::optional<double> progress() const { return {}; }

  // A regular file can. Once it has been read to its end, reopen() gives the same bytes again, even
  // if the file has since grown or lost its name.
  virtual bool can_reopen() const { return false; }
  virtual std::unique_ptr<ByteSource> reopen() const { return nullptr; }

 private:
  virtual std::size_t produce(std::span<char> into) = 0;

  std::string name_;
  std::string peeked_;
  std::size_t peeked_start_ = 0;
};

// "-" is standard input.
std::unique_ptr<ByteSource> open_file(const std::string& path);
// `length` bytes of a regular file, from `start`. The descriptor's own position does not move.
std::unique_ptr<ByteSource> open_extent(std::string name, const Descriptor& file, Bytes start,
                                        Bytes length);
std::unique_ptr<ByteSource> open_bytes(std::string name, std::string bytes);

std::string read_file(const std::string& path);

}  // namespace pagegrind
