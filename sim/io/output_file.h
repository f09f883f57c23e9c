// An output that appears whole or not at all, and never replaces an input.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "sim/io/compressor.h"
#include "sim/io/descriptor.h"

namespace pagegrind {

class OutputFile {
 public:
  // Fails now if the path cannot be written. "-" is standard output; it, pipes and devices are
  // written directly. A name that ends in .gz or the like gets compressed bytes.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  ~OutputFile();

  const std::string& name() const { return name_; }
  int descriptor() const { return file_.get(); }
  void write(std::string_view bytes);
  // Call it before publish(). Empty for what is written directly or compressed, or may not be read.
  Descriptor open_for_reading() const;

  // Gives the file its name at once, for a stream whose first part is worth having after a kill.
  void publish();
  // Publishes and closes. Until then, whatever had the name is untouched.
  void commit();

 private:
  std::string name_;
  std::string target_;     // empty when written directly or published
  std::string temporary_;  // empty while the file has no name at all
  Descriptor file_;
  std::optional<Compressor> compressor_;
};

// Throws a UsageError if two outputs, or an output and an input, are one file.
void require_distinct(std::span<const std::string> outputs, std::span<const std::string> inputs);

}  // namespace pagegrind
