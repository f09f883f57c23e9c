// What --save does for the commands that analyse a program as it runs.
#pragma once

#include <exception>
#include <optional>
#include <string>
#include <string_view>

#include "sim/capture/saving_reader.h"

namespace pagegrind {

class SavedTrace {
 public:
  // With an empty path nothing is saved.
  SavedTrace(TraceReader& trace, std::string path);

  TraceReader& reader() { return saving_ ? *saving_ : trace_; }

  // If the analysis fails, the program still runs to its end and its trace is kept. The user is
  // then told to give it to `command`.
  auto keep_through(std::string_view command, const auto& analysis) {
    try {
      return analysis();
    } catch (const std::exception&) {
      rescue(command);
      throw;
    }
  }

 private:
  void rescue(std::string_view command);

  TraceReader& trace_;
  std::string path_;
  std::optional<SavingReader> saving_;
};

}  // namespace pagegrind
