// Walks the cells of a table's row. Unlike Fields, a cell may be empty, or hold separators in
// quotes.
#pragma once

#include <string_view>

#include "sim/trace/text/characters.h"
#include "sim/trace/text/lines.h"

namespace pagegrind {

class Cells {
 public:
  // As a delimiter: any run of blanks and punctuation.
  static constexpr char kGaps = ' ';
  // The same as Fields has it: quotes are blanks, and a comment may end the row.
  static constexpr char kFields = '\0';

  // The row runs to a line end.
  Cells(const char* row, char delimiter) : next_(row), delimiter_(delimiter) {}

  bool done() const { return done_; }
  // Whether every quote was closed, at the end of its cell.
  bool good() const { return good_; }
  const char* position() const { return next_; }

  // Without its quotes, and the blanks around it.
  std::string_view next() {
    if (delimiter_ == kFields) return field();
    skip_blanks();
    const std::string_view cell = *next_ == '"' ? quoted() : bare();
    skip_blanks();
    if (delimiter_ == kGaps && character::is(*next_, character::kPunctuation)) ++next_;
    done_ = character::is(*next_, character::kLineEnd);
    if (!done_ && delimiter_ != kGaps) good_ &= *next_++ == delimiter_;
    return cell;
  }

 private:
  bool at_blank() const { return *next_ == ' ' || (*next_ == '\t' && delimiter_ != '\t'); }

  void skip_blanks() {
    while (at_blank()) ++next_;
  }

  std::string_view field() {
    const char* const start = character::skip(next_, character::kBlank);
    const char* const end = character::find(start, character::kGap | character::kLineEnd);
    next_ = character::skip(end, character::kBlank);
    if (character::is(*next_, character::kPunctuation)) {
      next_ = character::skip(next_ + 1, character::kBlank);
    }
    done_ = character::is(*next_, character::kLineEnd) ||
            ((*next_ == '#' || *next_ == '/') && starts_comment(next_));
    return {start, end};
  }

  std::string_view bare() {
    const char* const start = next_;
    const unsigned stops = character::kLineEnd | (delimiter_ == kGaps ? character::kGap : 0);
    while (*next_ != delimiter_ && !character::is(*next_, stops)) ++next_;
    const char* end = next_;
    while (end > start && character::is(end[-1], character::kBlank)) --end;
    return {start, end};
  }

  std::string_view quoted() {
    const char* const start = ++next_;
    for (; !character::is(*next_, character::kLineEnd); ++next_) {
      if (*next_ == '"' && *++next_ != '"') return {start, next_ - 1};
    }
    good_ = false;
    return {start, next_};
  }

  const char* next_;
  char delimiter_;
  bool done_ = false;
  bool good_ = true;
};

// The 0x10 of "address=0x10".
inline std::string_view without_label(std::string_view cell) {
  if (cell.empty() || !character::is(cell[0], character::kLetter)) return cell;
  const std::size_t sign = cell.find('=');
  return sign < cell.size() - 1 ? cell.substr(sign + 1) : cell;
}

}  // namespace pagegrind
