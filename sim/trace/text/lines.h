// Text as whole lines, which end in LF, CRLF or CR, and the kinds of line that hold no record.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/io/byte_source.h"

namespace pagegrind {

inline constexpr std::size_t kMaxLineBytes = 1U << 16;  // with the line end

class LineBuffer {
 public:
  // With `breaks_lists`, a line of numbers that is over the limit is given as several.
  LineBuffer(std::unique_ptr<ByteSource> text, bool breaks_lists)
      : text_(std::move(text)), buffer_(kMaxLineBytes + 1), breaks_lists_(breaks_lists) {}

  const ByteSource& source() const { return *text_; }

  // The next lines, each with a line end; empty at the end. They are valid until the next call.
  // The first one's number is for the message that refuses a line over the limit.
  std::string_view next(std::uint64_t line_number);
  // Whether the lines are the file's last, and had to be given their line end.
  bool unterminated() const { return unterminated_; }
  // Reads on, for the sake of any error that the source has in store. No line is valid after it.
  void discard(std::size_t bytes);

 private:
  std::unique_ptr<ByteSource> text_;
  std::vector<char> buffer_;
  std::string_view held_;  // the start of a line that is not yet whole
  bool breaks_lists_;
  bool ended_ = false;
  bool unterminated_ = false;
};

// Removes the first line, and returns it without its line end.
std::string_view take_line(std::string_view& lines);

// Whether there was one at the start.
bool remove_byte_order_mark(std::string_view& text);

// Whether the text, which runs to a line end, starts a comment.
bool starts_comment(const char* text);
// A blank line, a row of bare separators, a comment, or a line that Valgrind printed.
bool is_filler(std::string_view line);

std::string lower_case(std::string_view text);
inline bool mentions(std::string_view text, std::string_view word) {
  return text.find(word) != std::string_view::npos;
}
// The whole text or nothing, with or without 0x.
std::optional<std::uint64_t> parse_hex(std::string_view text);
// Quoted and shortened, for a message.
std::string excerpt(std::string_view line);

}  // namespace pagegrind
