// libCacheSim's oracleGeneral: packed little-endian records. Each object is one page, and is read.
#pragma once

#include <bit>
#include <cstdint>

namespace pagegrind {

struct [[gnu::packed]] OracleRecord {
  static constexpr std::int64_t kNever = -1;
  static constexpr std::int64_t kUnknown = -2;  // as in a trace that libCacheSim has filtered

  std::uint32_t seconds;
  std::uint64_t id;
  std::uint32_t size;
  std::int64_t next_request;  // for the same id, counting requests from 1
};
static_assert(sizeof(OracleRecord) == 24 && std::endian::native == std::endian::little);

}  // namespace pagegrind
