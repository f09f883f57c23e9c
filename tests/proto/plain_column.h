// Takes values off the front of a column, and throws std::out_of_range where it runs out.
#pragma once

#include <cstdint>
#include <string>

namespace pagegrind::test {

inline std::uint64_t plain_unzigzag(std::uint64_t value) {
  return value % 2 == 0 ? value / 2 : -(value / 2) - 1;
}

class PlainColumn {
 public:
  explicit PlainColumn(const std::string& bytes) : bytes_(bytes) {}

  bool is_used_up() const { return used_ == bytes_.size(); }
  std::uint64_t byte() { return static_cast<unsigned char>(bytes_.at(used_++)); }
  std::uint64_t varint() {
    const std::uint64_t first = byte();
    return first < 128 ? first : first - 128 + 128 * varint();
  }
  std::uint64_t zigzag() { return plain_unzigzag(varint()); }

 private:
  const std::string& bytes_;
  std::size_t used_ = 0;
};

}  // namespace pagegrind::test
