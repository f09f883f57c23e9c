// Lists of numbers, packed into a scratch file. A number that lies near the one before it takes
// little room.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sim/base/units.h"
#include "sim/io/scratch_file.h"

namespace pagegrind {

class NumberStore {
 public:
  struct Place {
    Bytes offset;
    Bytes size;
  };

  Place write(std::span<const std::uint64_t> numbers);
  std::vector<std::uint64_t> read(const Place& place) const;

 private:
  ScratchFile file_;
};

}  // namespace pagegrind
