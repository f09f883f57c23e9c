#include "sim/trace/binary/oracle_general.h"

#include "sim/trace/binary/binary_formats.h"
#include "sim/trace/binary/records.h"

namespace pagegrind {
namespace {

bool has_plausible_link(const OracleRecord& record, std::int64_t most_requests) {
  const std::int64_t next = record.next_request;
  return (next >= OracleRecord::kUnknown && next < most_requests) || next == INT64_MAX;
}

class OracleGeneralReader final : public RecordReader {
 public:
  explicit OracleGeneralReader(std::unique_ptr<ByteSource> bytes)
      : RecordReader(std::move(bytes), {.format = "oracle-general", .page_numbers = true}) {}

 private:
  void decode(std::string_view& bytes) override {
    for_each_record<OracleRecord>(bytes, [this](const OracleRecord& record) {
      if (!has_plausible_link(record, std::int64_t{1} << 48)) {
        throw corrupt(
            fmt::format("its next request is number {}", std::int64_t{record.next_request}));
      }
      // libCacheSim passes over a request of size 0.
      if (record.size == 0) return leave_out();
      emit(AccessKind::kRead, record.id);
    });
  }
};

bool starts_oracle_general(ByteSource& bytes, std::size_t least) {
  return first_records_pass<OracleRecord>(
      bytes, least, [](const OracleRecord& record, std::size_t index) {
        const bool points_back = static_cast<std::uint64_t>(record.next_request) <= index;
        const bool is_erased = record.size == UINT32_MAX;  // all ones, as blank flash reads
        return !points_back && !is_erased && has_plausible_link(record, std::int64_t{1} << 36);
      });
}

}  // namespace

BinaryFormat oracle_general_format() {
  return {"oracle-general", "libCacheSim's requests of 24 bytes", starts_oracle_general,
          open_records<OracleGeneralReader>, "libcachesim"};
}

}  // namespace pagegrind
