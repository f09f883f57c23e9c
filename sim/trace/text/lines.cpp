#include "sim/trace/text/lines.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/trace/text/characters.h"

namespace pagegrind {
namespace {

// "==123==", "--123--" or "**123**", perhaps with a time before the process id.
bool is_valgrind_message(std::string_view line) {
  const std::string_view mark = line.substr(0, 2);
  if (mark != "==" && mark != "--" && mark != "**") return false;
  const std::size_t end = line.find_first_not_of("0123456789:. ", 2);
  return end > 2 && end < line.size() && line.substr(end, 2) == mark;
}

}  // namespace

std::string_view LineBuffer::next(std::uint64_t line_number) {
  if (ended_) return {};
  std::size_t size = held_.size();
  std::copy(held_.begin(), held_.end(), buffer_.begin());
  while (size < kMaxLineBytes) {
    const std::size_t got = text_->read(std::span(buffer_).subspan(size, kMaxLineBytes - size));
    if (got == 0) {
      ended_ = true;
      unterminated_ = size > 0 && buffer_[size - 1] != '\r';
      buffer_[size] = '\n';
      return {buffer_.data(), size > 0 ? size + 1 : 0};
    }
    size += got;
    const std::string_view bytes(buffer_.data(), size);
    // A CR that comes last may yet be followed by its LF.
    const std::size_t whole =
        bytes.substr(0, size - (bytes.ends_with('\r') ? 1 : 0)).find_last_of("\r\n") + 1;
    held_ = bytes.substr(whole);
    if (whole > 0) return bytes.substr(0, whole);
  }
  const std::string_view line(buffer_.data(), size);
  const std::size_t gap = line.find_last_of(" \t,;", size - 2);
  if (breaks_lists_ && gap != std::string_view::npos &&
      line.find_first_not_of("0123456789 \t,;") == std::string_view::npos) {
    buffer_[gap] = '\n';
    held_ = line.substr(gap + 1);
    return line.substr(0, gap + 1);
  }
  throw Error("{}:{}: the line is longer than the limit of {} bytes", text_->name(), line_number,
              grouped(kMaxLineBytes));
}

void LineBuffer::discard(std::size_t bytes) {
  for (std::size_t done = 0, got = 1; !ended_ && got > 0 && done < bytes; done += got) {
    got = text_->read(buffer_);
  }
}

std::string_view take_line(std::string_view& lines) {
  const std::string_view line(lines.data(), character::find(lines.data(), character::kLineEnd));
  lines.remove_prefix(line.size());
  lines.remove_prefix(lines.starts_with("\r\n") ? 2 : 1);
  return line;
}

bool remove_byte_order_mark(std::string_view& text) {
  constexpr std::string_view kMark = "\xef\xbb\xbf";
  if (!text.starts_with(kMark)) return false;
  text.remove_prefix(kMark.size());
  return true;
}

bool starts_comment(const char* text) {
  if (*text != '#' && *text != '/') return false;
  // A spreadsheet's error value stands where a number was lost.
  constexpr std::array<std::string_view, 7> kErrorValues{"#N/A",   "#VALUE!", "#REF!", "#NUM!",
                                                         "#NAME?", "#DIV/0!", "#NULL!"};
  const std::string_view word(text, character::find(text, character::kGap | character::kLineEnd));
  if (word.starts_with("//")) return true;
  return word.starts_with('#') && std::ranges::count(kErrorValues, word) == 0;
}

bool is_filler(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t\",;\x1a");  // DOS ends a file with 0x1a
  if (start == std::string_view::npos) return true;
  line.remove_prefix(start);
  return starts_comment(line.data()) || is_valgrind_message(line) || line.starts_with("```");
}

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  std::ranges::transform(lowered, lowered.begin(), character::lower);
  return lowered;
}

std::optional<std::uint64_t> parse_hex(std::string_view text) {
  if (text.starts_with("0x") || text.starts_with("0X")) text.remove_prefix(2);
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, 16);
  if (error != std::errc{} || end != text.data() + text.size()) return {};
  return value;
}

std::string excerpt(std::string_view line) {
  constexpr std::size_t kShown = 60;
  std::string shown(line.substr(0, kShown));
  std::ranges::replace(shown, '\t', ' ');
  return fmt::format("'{}{}'", printable(shown), line.size() > kShown ? "..." : "");
}

}  // namespace pagegrind
