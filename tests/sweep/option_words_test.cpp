// The numbers and sizes that options take.
#include <gtest/gtest.h>

#include "sim/base/text.h"
#include "sim/settings/memory_size.h"

namespace pagegrind {
namespace {

TEST(Words, ACountIsDigitsThatFit) {
  EXPECT_EQ(parse_count("0"), 0U);
  EXPECT_EQ(parse_count("18446744073709551615"), UINT64_MAX);
  EXPECT_EQ(parse_count(" 1 "), 1U);
  for (const char* bad : {"", "18446744073709551616", "-1", "1.0", "1 2", "0x10", "1e3"}) {
    EXPECT_FALSE(parse_count(bad)) << bad;
  }
}

TEST(Words, ARealIsTheNearestFiniteDouble) {
  EXPECT_EQ(parse_real("0.1"), 0.1);
  EXPECT_EQ(parse_real("2.5e-3"), 2.5e-3);
  for (const char* bad : {"", "nan", "inf", "1e999", "0,5", "1x"}) {
    EXPECT_FALSE(parse_real(bad)) << bad;
  }
}

TEST(Words, SizesAreInPowersOf1024) {
  EXPECT_EQ(parse_bytes("512B"), Bytes{512});
  EXPECT_EQ(parse_bytes("4KiB"), Bytes{4096});
  EXPECT_EQ(parse_bytes("1.5M"), Bytes{1572864});
  for (const char* bad : {"", "K", "-4K", "4X", "0.1", "99999999999999G"}) {
    EXPECT_FALSE(parse_bytes(bad)) << bad;
  }
  EXPECT_EQ(bytes_text(Bytes{1572864}), "1536K");
}

// In floating point, 0.29 * 100 is just below 29.
TEST(Words, AShareIsRoundedDownExactly) {
  for (std::uint64_t percent = 1; percent <= 100; ++percent) {
    const Share share = parse_share(std::to_string(percent) + "%").value_or(Share{});
    for (const std::uint64_t total : {1U, 100U, 999U, 1U << 27}) {
      EXPECT_EQ(share.of(total), std::max<std::uint64_t>(1, total * percent / 100));
    }
  }
}

}  // namespace
}  // namespace pagegrind
