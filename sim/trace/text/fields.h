// Reads the fields of one line, left to right. Blanks and at most one comma or semicolon part them.
// A field that is not what was asked for marks the line as bad, so that a format needs no checks.
// Everything is inline and runs straight over the buffer; the line end stops every loop.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "sim/base/units.h"
#include "sim/trace/text/characters.h"
#include "sim/trace/text/lines.h"

namespace pagegrind {

// A modify is a read, then a write.
enum class Operation : std::uint8_t { kRead, kWrite, kFetch, kModify };

// A word of up to 12 letters in one integer, whatever their case.
constexpr std::uint64_t pack_letter(std::uint64_t word, char letter) {
  return word << 5 | (letter & 31);
}

struct Keyword {
  consteval Keyword(std::string_view word, Operation meaning) : operation(meaning) {
    for (const char letter : word) packed = pack_letter(packed, letter);
  }

  std::uint64_t packed = 0;
  Operation operation;
};

class Fields {
 public:
  explicit Fields(const char* line) : next_(character::skip(line, character::kBlank)) {}

  bool good() const { return good_; }
  void require(bool condition) { good_ &= condition; }

  char peek() const { return *next_; }
  bool at_end() const { return character::is(*next_, character::kLineEnd); }
  bool at_digit() const { return character::digit_value(*next_) < 10; }
  bool at_0x() const { return next_[0] == '0' && (next_[1] | 0x20) == 'x'; }
  // Whether a comma or semicolon stands before the next field.
  bool after_punctuation() const { return after_punctuation_; }

  std::uint64_t decimal() {
    const char* const start = next_;
    std::uint64_t value = 0;
    for (unsigned digit = 0; (digit = *next_ - '0') < 10; ++next_) value = value * 10 + digit;
    if (static_cast<std::size_t>(next_ - start - 1) >= 19) [[unlikely]] {
      require(fits({start, next_}, "18446744073709551615"));
    }
    // Data frames write whole numbers as 12.0.
    if (*next_ == '.' && next_[1] == '0') [[unlikely]] {
      for (++next_; *next_ == '0';) ++next_;
    }
    end_field();
    return value;
  }

  // With or without 0x. `suffix` may follow the digits.
  std::uint64_t hex(char suffix = 0) {
    if (at_0x()) next_ += 2;
    const char* const start = next_;
    std::uint64_t value = 0;
    for (unsigned digit = 0; (digit = character::digit_value(*next_)) < 16; ++next_) {
      value = value << 4 | digit;
    }
    if (static_cast<std::size_t>(next_ - start - 1) >= 16) [[unlikely]] {
      require(fits({start, next_}, "ffffffffffffffff"));
    }
    if (suffix != 0 && *next_ == suffix) ++next_;
    end_field();
    return value;
  }

  std::uint64_t binary() {
    require(at_digit());
    std::uint64_t value = 0;
    for (; *next_ == '0' || *next_ == '1'; ++next_) {
      require(value >> 63 == 0);
      value = value << 1 | (*next_ == '1' ? 1 : 0);
    }
    end_field();
    return value;
  }

  // 0x means hex whatever the radix.
  std::uint64_t number(unsigned radix) {
    if (radix == 16 || at_0x()) return hex();
    return radix == 10 ? decimal() : binary();
  }

  // Times and other figures that no result depends on: 12, 0.5 or 1.28E+17.
  void skip_real() {
    require(at_digit());
    while (at_digit() || *next_ == '.' || (*next_ | 0x20) == 'e' || *next_ == '+' ||
           *next_ == '-') {
      ++next_;
    }
    end_field();
  }

  std::string_view text() {
    const char* const start = next_;
    next_ = character::find(next_, character::kGap | character::kLineEnd);
    const std::string_view field(start, next_);
    require(!field.empty());
    end_field();
    return field;
  }

  [[gnu::always_inline]] Operation keyword(std::initializer_list<Keyword> keywords) {
    const char* const start = next_;
    std::uint64_t packed = 0;
    for (; character::is(*next_, character::kLetter); ++next_) packed = pack_letter(packed, *next_);
    // No branch depends on the word, because reads and writes alternate unpredictably.
    unsigned found = 0;  // one more than the operation
#pragma GCC unroll 32
    for (const Keyword& keyword : keywords) {
      found += static_cast<unsigned>(keyword.packed == packed) * (index_of(keyword.operation) + 1U);
    }
    require(found != 0 && next_ - start <= 12);
    end_field();
    return static_cast<Operation>((found - 1) % 4);  // any will do for a bad line
  }

  Operation r_or_w() { return keyword({{"r", Operation::kRead}, {"w", Operation::kWrite}}); }

  // For formats that let a remark follow the last field. It has no comma in it or before it, which
  // tells it from the next record run on, and from a number with thousands separators.
  void skip_remark() {
    if (*next_ == '\n' || after_punctuation_ || starts_comment(next_)) return;
    next_ = character::find(next_, character::kPunctuation | character::kLineEnd);
  }

  // The same for a format in which a remark that starts with a letter may hold anything.
  void skip_any_remark() {
    if (after_punctuation_ || !character::is(*next_, character::kLetter)) return skip_remark();
    skip_rest();
  }

  // Up to the line end.
  std::string_view rest() const { return {next_, character::find(next_, character::kLineEnd)}; }
  void skip_rest() { next_ += rest().size(); }
  void skip_to(const char* position) { next_ = position; }
  const char* position() const { return next_; }

  // Requires that only separators and a comment are left. Returns the start of the next line.
  const char* finish() {
    if (*next_ == '\n') [[likely]] {
      return next_ + 1;
    }
    next_ = character::skip(next_, character::kGap);
    if (!character::is(*next_, character::kLineEnd)) {
      require(starts_comment(next_));
      next_ = character::find(next_, character::kLineEnd);
    }
    return next_ + (next_[0] == '\r' && next_[1] == '\n' ? 2 : 1);
  }

 private:
  static bool fits(std::string_view digits, std::string_view largest) {
    if (digits.empty()) return false;
    while (digits.starts_with('0')) digits.remove_prefix(1);
    return digits.size() < largest.size() || (digits.size() == largest.size() && digits <= largest);
  }

  void end_field() {
    after_punctuation_ = false;
    if (*next_ == '\n') return;
    require(character::is(*next_, character::kGap | character::kLineEnd));
    next_ = character::skip(next_, character::kBlank);
    after_punctuation_ = character::is(*next_, character::kPunctuation);
    if (after_punctuation_) next_ = character::skip(next_ + 1, character::kBlank);
  }

  const char* next_;
  bool good_ = true;
  bool after_punctuation_ = false;
};

}  // namespace pagegrind
