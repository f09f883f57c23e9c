// What memory and the swap device charge. docs/results.md gives each figure's source.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "sim/base/expected.h"
#include "sim/base/parameter.h"
#include "sim/base/units.h"

namespace pagegrind {

struct Medium {
  double read_ns = 0;
  double write_ns = 0;
  Bytes per;  // what those times transfer
  double read_nj_per_bit = 0;
  double write_nj_per_bit = 0;
};

// What Linux's machine pays for a page of swap or of a file.
struct PageTimes {
  double first_read_ns = 0;  // of a request that the program waits for
  double next_read_ns = 0;   // for one that is read ahead
  double write_ns = 0;
};

struct Device {
  std::string name;  // as typed
  Medium swap;
  Bytes write_unit;  // a write-back is rounded up to it
  bool has_energy = false;
  Medium dram;  // `per` is what one reference transfers
  Medium pcm;   // the PCM frames of hybrid memory

  PageTimes swapped;
  PageTimes files;
  double fault_ns = 0;  // the kernel's own work

  // A page's write time over its read time, rounded, and at least 1.
  std::uint64_t write_read_ratio() const;
};

std::span<const Parameter> device_parameters();

// "pcm", "flash:write-ns=300000", "custom:read-ns=9000:write-ns=20000"
Expected<Device> parse_device(std::string_view text, Bytes page_size, Bytes subpage_size);

}  // namespace pagegrind
