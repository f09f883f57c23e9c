// Keeps other captures from a trace's name, from before the program starts until the trace ends.
#pragma once

#include <filesystem>
#include <string>

#include "sim/io/descriptor.h"
#include "sim/io/output_file.h"

namespace pagegrind {

class OutputClaim {
 public:
  // Locks both the new file and the older one that has the name until then. Where there is none, an
  // empty file stands in. Throws an Error if another capture has the name.
  OutputClaim(const std::string& path, const OutputFile& file);
  OutputClaim(const OutputClaim&) = delete;
  ~OutputClaim();

  // Once the new file has the name.
  void release_older() { older_ = Descriptor(); }

 private:
  Descriptor older_;
  std::filesystem::path stand_in_;
};

}  // namespace pagegrind
