// Writes protobuf's wire format. The libraries that do so need exceptions, which the Valgrind tool
// cannot have, and a trace has only two types of field.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "sim/base/units.h"

namespace pagegrind::pgt {

inline void append_varint(std::string& bytes, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) bytes.push_back(static_cast<char>(value | 0x80));
  bytes.push_back(static_cast<char>(value));
}

// Makes a difference that is small in either direction a small number.
inline std::uint64_t zigzag(std::uint64_t difference) {
  return difference << 1 ^ -(difference >> 63);
}

// What stands before the bytes of a text or a message.
inline std::string field_prefix(std::uint32_t field, std::size_t length) {
  constexpr std::uint32_t kLengthDelimited = 2;
  std::string prefix;
  append_varint(prefix, field << 3 | kLengthDelimited);
  append_varint(prefix, length);
  return prefix;
}

// Appends a message's fields to a string.
template <class Field>
class MessageWriter {
 public:
  explicit MessageWriter(std::string& bytes) : bytes_(bytes) {}
  // A message within another, which ends with this writer's life.
  template <class OuterField>
  MessageWriter(MessageWriter<OuterField>& outer, OuterField field)
      : bytes_(outer.bytes_), start_(bytes_.size()), field_(index_of(field)) {}
  MessageWriter(const MessageWriter&) = delete;
  ~MessageWriter() {
    if (field_ != 0) bytes_.insert(start_, field_prefix(field_, bytes_.size() - start_));
  }

  // A zero is left out, as that is what a missing field reads as.
  void add_number(Field field, std::uint64_t value) {
    if (value == 0) return;
    append_varint(bytes_, index_of(field) << 3);
    append_varint(bytes_, value);
  }
  void add_bytes(Field field, std::string_view value) {
    bytes_.append(field_prefix(index_of(field), value.size())).append(value);
  }

 private:
  template <class>
  friend class MessageWriter;

  std::string& bytes_;
  std::size_t start_ = 0;
  std::uint32_t field_ = 0;  // in the outer message
};

}  // namespace pagegrind::pgt
