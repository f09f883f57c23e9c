#include "sim/trace/text/format.h"

namespace pagegrind {

static_assert(index_of(Operation::kRead) == index_of(AccessKind::kRead) &&
              index_of(Operation::kWrite) == index_of(AccessKind::kWrite) &&
              index_of(Operation::kFetch) == index_of(AccessKind::kFetch));

bool is_plainly_hex(const char* field) {
  if (field[0] == '0' && character::digit_value(field[1]) < 10) return true;
  while (character::digit_value(*field) < 10) ++field;
  return character::is(*field, character::kLetter);
}

std::uint64_t Numbering::of(std::string_view name) {
  if (!numbers_.empty() && last_name_ == name) return last_number_;
  last_name_ = name;
  return last_number_ = numbers_.try_emplace(last_name_, numbers_.size()).first->second;
}

}  // namespace pagegrind
