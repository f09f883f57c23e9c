// Failures outside the core. A message is one line that names the file, the place and the cause.
#pragma once

#include <fmt/core.h>

#include <cerrno>
#include <stdexcept>
#include <string_view>
#include <system_error>
#include <utility>

#include "sim/base/expected.h"

namespace pagegrind {

// The work failed: exit status 1.
class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

// The command line asks for something impossible: exit status 2.
class UsageError : public Error {
 public:
  using Error::Error;
};

// "NAME: cannot ACTION: CAUSE", for a system call that has just failed.
inline Error os_error(std::string_view name, std::string_view action, int code = errno) {
  return Error("{}: cannot {}: {}", name, action, std::generic_category().message(code));
}

template <class T>
T or_usage_error(Expected<T> parsed) {
  if (!parsed) throw UsageError("{}", parsed.failure().message);
  return std::move(*parsed);
}

}  // namespace pagegrind
