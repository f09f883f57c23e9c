// The tool's files and its connection to the driver. The program can neither see nor close them.
#pragma once

#include <memory>
#include <string>

#include "sim/trace/pgt/encoder.h"
#include "vgtool/protocol.h"

namespace pagegrind::tool {

// A write that fails ends the program, unless the driver has left on purpose.
class Output final : public pgt::FrameSink {
 public:
  static std::unique_ptr<Output> create(const std::string& path);
  // Null if the driver cannot be reached.
  static std::unique_ptr<Output> connect(const std::string& folder,
                                         const session::Control& control);

  Output(int descriptor, std::string name, const session::Control* control)
      : descriptor_(descriptor), name_(std::move(name)), control_(control) {}
  Output(const Output&) = delete;
  ~Output() override;

  void write_frame(std::string_view frame) override;

 private:
  int descriptor_;
  std::string name_;
  const session::Control* control_;  // null for a file
};

// Sends Valgrind's messages to the driver's log and maps its control file. Null if it is gone.
session::Control* join_session(const std::string& folder);
// Maps the file outside the program's memory, and closes it. Null if that fails.
void* map_shared(int file, std::size_t size);

}  // namespace pagegrind::tool
