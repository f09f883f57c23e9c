// Notes and progress, on standard error.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace pagegrind {

// Prints "pagegrind: MESSAGE".
void note(std::string_view message);

// Control characters and invalid UTF-8 as \xNN, so that a user's text cannot drive the terminal.
std::string printable(std::string_view text);

// In characters; SIZE_MAX if the descriptor is no terminal.
std::size_t terminal_width(int descriptor);

// 1234567 as "1,234,567".
std::string grouped(std::uint64_t count);
// "1 page", "1,024 pages"
std::string counted(std::uint64_t count, std::string_view noun);

// One line that rewrites itself. It shows only on a terminal, and only once the work has lasted.
class Progress {
 public:
  explicit Progress(std::string label);
  Progress(const Progress&) = delete;
  ~Progress() { clear(); }

  void update(std::uint64_t done, std::string_view unit, std::optional<double> fraction);
  void clear();

 private:
  std::string label_;
  bool on_terminal_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point next_update_;
};

}  // namespace pagegrind
