// The formats of other simulators that a trace can be written in, and what each of them holds.
#pragma once

#include <memory>
#include <string_view>

#include "sim/io/output_file.h"
#include "sim/trace/trace.h"

namespace pagegrind {

// It is given only what its target holds.
class ExportWriter : public TraceWriter {
 public:
  // What it had to make up, once it has finished.
  virtual std::vector<std::string> notes() const { return {}; }
};

struct Destination {
  OutputFile& file;
  bool page_numbers;
  Bytes page_size;
};

struct Target {
  enum class Places : std::uint8_t { kAddresses, kPageNumbers, kEither };

  std::string_view name;
  std::unique_ptr<ExportWriter> (*make_writer)(const Destination& destination);
  Places places = Places::kAddresses;
  bool has_sizes = false;
  bool has_writes = true;
  bool has_fetches = false;
  bool has_spaces = false;
  bool filtered = false;          // as it is read back
  bool has_instructions = false;  // their count, or a time that follows from it
  bool is_binary = false;
};

Target addr_rw_target();
Target csv_target();
Target dinero_target();
Target dramsim3_target();
Target memtrace_target();
Target nvmain_target();
Target oracle_general_target();
Target ramulator_target();
Target ramulator2_target();

}  // namespace pagegrind
