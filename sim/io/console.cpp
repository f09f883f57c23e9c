#include "sim/io/console.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cstdio>

#include "sim/io/host.h"

namespace pagegrind {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view kEraseLine = "\r\033[K";

// The line of work within other work follows the outer line.
const Progress* outermost_progress = nullptr;
std::string outermost_line;

void to_standard_error(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

// The length of the printable UTF-8 character that starts the text, or 0.
std::size_t printable_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const auto length = static_cast<std::size_t>(std::countl_one(byte(0)));
  if (length == 0) return byte(0) >= 0x20 && byte(0) != 0x7f ? 1 : 0;
  if (byte(0) < 0xc2 || byte(0) > 0xf4 || length > text.size()) return 0;
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0) != 0x80) return 0;
  }
  // The controls, and the no-break space, which would pass for a blank.
  const bool is_unseen = byte(0) == 0xc2 && byte(1) <= 0xa0;
  return is_unseen ? 0 : length;
}

}  // namespace

void note(std::string_view message) {
  if (Host* host = Host::current()) return host->note(printable(message));
  to_standard_error(fmt::format("pagegrind: {}\n", printable(message)));
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    shown += length > 0 ? std::string(text.substr(0, length))
                        : fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
}

std::size_t terminal_width(int descriptor) {
  winsize window{};
  const bool known = ::ioctl(descriptor, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  return known ? window.ws_col : SIZE_MAX;
}

std::string grouped(std::uint64_t count) {
  return count < 1000 ? std::to_string(count)
                      : fmt::format("{},{:03}", grouped(count / 1000), count % 1000);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

Progress::Progress(std::string label)
    : label_(std::move(label)),
      on_terminal_(::isatty(STDERR_FILENO) == 1),
      next_update_(std::chrono::steady_clock::now() + 500ms) {
  if (Host::current() == nullptr && outermost_progress == nullptr) outermost_progress = this;
}

void Progress::update(std::uint64_t done, std::string_view unit, std::optional<double> fraction) {
  Host* const host = Host::current();
  if (host == nullptr && !on_terminal_) return;
  std::string line = fraction ? fmt::format("{:3.0f}%  ", std::min(*fraction, 1.0) * 100) : "";
  line += fmt::format("{} {}  {}", grouped(done), unit, printable(label_));
  if (host != nullptr) return host->show_progress(line);
  if (outermost_progress == this) {
    outermost_line = line + " | ";
  } else {
    line.insert(0, outermost_line);
  }
  const auto now = std::chrono::steady_clock::now();
  if (now < next_update_) return;
  next_update_ = now + 100ms;
  // A line that wraps cannot be erased.
  line.resize(std::min(line.size(), terminal_width(STDERR_FILENO) - 1));
  to_standard_error(fmt::format("{}{}\r", kEraseLine, line));
  shown_ = true;
}

void Progress::clear() {
  if (shown_) to_standard_error(kEraseLine);
  shown_ = false;
  if (outermost_progress == this) {
    outermost_progress = nullptr;
    outermost_line.clear();
  }
}

}  // namespace pagegrind
