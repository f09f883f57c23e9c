// The binary formats of other projects. A new one is a file here, and a line in the table.
#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "sim/io/byte_source.h"
#include "sim/trace/trace.h"

namespace pagegrind {

struct BinaryFormat {
  std::string_view name;
  std::string_view description;
  // Most have no mark, so this asks whether the first records make sense. `least` must be there.
  bool (*starts)(ByteSource& bytes, std::size_t least);
  std::unique_ptr<TraceReader> (*open)(std::unique_ptr<ByteSource> bytes);
  std::string_view family;  // another name under which --format admits it
  bool has_mark = false;    // which outweighs records that merely make sense in another format
};

BinaryFormat champsim_format();
BinaryFormat drmemtrace_format();
BinaryFormat gem5_packet_format();
BinaryFormat oracle_general_format();
BinaryFormat vscsi_format();

inline std::array<BinaryFormat, 5> binary_formats() {
  return {oracle_general_format(), champsim_format(), drmemtrace_format(), gem5_packet_format(),
          vscsi_format()};
}

}  // namespace pagegrind
