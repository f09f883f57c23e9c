// Arrays kept in a scratch file, and compressed once it has grown large.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sim/base/units.h"
#include "sim/io/scratch_file.h"

namespace pagegrind {

class ArrayStore {
 public:
  struct Place {
    Bytes offset;
    Bytes stored;
    Bytes size;  // more than `stored` if it is compressed
  };

  // Up to `uncompressed` bytes, speed matters more than room.
  explicit ArrayStore(Bytes uncompressed = Bytes{256U << 20}) : uncompressed_(uncompressed) {}

  template <class T>
  Place write(const std::vector<T>& array) {
    return write_bytes(std::as_bytes(std::span(array)));
  }

  template <class T>
  void read(const Place& place, std::vector<T>& array) {
    array.resize(place.size.count / sizeof(T));
    read_bytes(place, std::as_writable_bytes(std::span(array)));
  }

 private:
  Place write_bytes(std::span<const std::byte> bytes);
  void read_bytes(const Place& place, std::span<std::byte> into);

  Bytes uncompressed_;
  ScratchFile file_;
  Bytes length_;
  std::vector<std::byte> packed_;
};

}  // namespace pagegrind
