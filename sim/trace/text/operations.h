// What the values in a table's column of operations mean.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/text/fields.h"

namespace pagegrind {

// The first four are those of Operation.
enum class Meaning : std::uint8_t { kRead, kWrite, kFetch, kModify, kSkip, kUnknown };

struct OperationWord {
  std::string text;  // in lower case; * stands for any text
  Meaning meaning;
};

// As --columns or a declaration gives them.
struct OperationCodes {
  std::vector<OperationWord> words;
  // The value is a hex number, and any of these bits marks a read, or a write.
  std::uint64_t read_bits = 0;
  std::uint64_t write_bits = 0;

  bool empty() const { return words.empty() && read_bits == 0 && write_bits == 0; }
  // Whether they say what a read or a write is, so that the usual values do not apply.
  bool replace_usual() const;
};

class OperationTable {
 public:
  // With `flags_reads`, the usual 1 and true mean a read, as they do under the name "is_read".
  explicit OperationTable(const OperationCodes& codes, bool flags_reads = false);

  Meaning meaning_of(std::string_view cell) const {
    // Data frames write whole numbers as 1.0.
    if (cell.ends_with(".0")) cell.remove_suffix(2);
    if (cell.empty()) return Meaning::kUnknown;
    for (const OperationWord& word : words_[bucket_of(cell)]) {
      if (character::same_letters(cell, word.text)) return word.meaning;
    }
    return meaning_of_other(cell);
  }

 private:
  static std::size_t bucket_of(std::string_view word) { return word[0] & 31; }

  void add(std::string_view text, Meaning meaning);
  Meaning meaning_of_other(std::string_view cell) const;

  std::array<std::vector<OperationWord>, 32> words_;
  std::vector<OperationWord> patterns_;
  std::uint64_t bits_;
  bool usual_codes_;
  Meaning if_set_;  // the meaning of those bits, or of the usual code 1
  Meaning otherwise_ = Meaning::kUnknown;
};

// Whether it is a number or a flag, whose meaning is only a custom.
bool is_operation_code(std::string_view cell);
// As R, store and GET are.
bool is_usual_operation(std::string_view cell);

}  // namespace pagegrind
