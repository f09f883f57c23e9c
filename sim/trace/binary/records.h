// What the readers of binary traces share: a stream of records, each of which makes a few accesses.
#pragma once

#include <bit>
#include <cstring>
#include <memory>
#include <string>
#include <string_view>

#include "sim/io/byte_source.h"
#include "sim/io/error.h"
#include "sim/trace/trace.h"

namespace pagegrind {

static_assert(std::endian::native == std::endian::little);

class RecordReader : public TraceReader {
 public:
  const TraceHeader& header() const override { return header_; }
  TraceSummary summary() const override;
  std::optional<double> progress() const override { return bytes_->progress(); }
  bool read(TraceBlock& block) override;

 protected:
  static constexpr std::size_t kBufferSize = 1U << 17;  // and so the longest record

  RecordReader(std::unique_ptr<ByteSource> bytes, TraceHeader header);

  // Takes whole records from the front, and calls next_record() before each.
  virtual void decode(std::string_view& bytes) = 0;

  void next_record() { ++record_number_; }
  void emit(AccessKind kind, Address address, Bytes size = Bytes{1}, SpaceId space = {}) {
    if (size.count - 1 >= kMaxAccessSize.count || size.count - 1 > ~address) [[unlikely]] {
      if (size.count > 0) throw corrupt("its request is over 1 GiB, or past the last address");
      return leave_out();
    }
    accesses_.emplace_back(kind, address, size, space);
  }
  void leave_out() { ++left_out_; }
  void count_instruction() { ++instructions_; }
  Error corrupt(std::string_view cause) const;

  // For records of one size.
  template <class Record, class Decode>
  void for_each_record(std::string_view& bytes, Decode decode_one) {
    for (; bytes.size() >= sizeof(Record); bytes.remove_prefix(sizeof(Record))) {
      Record record;
      std::memcpy(&record, bytes.data(), sizeof record);
      next_record();
      decode_one(record);
    }
  }

 private:
  std::unique_ptr<ByteSource> bytes_;
  TraceHeader header_;
  std::vector<char> buffer_;
  std::size_t held_ = 0;  // bytes of a record that is not yet whole
  std::vector<Access> accesses_;
  std::uint64_t record_number_ = 0;
  std::uint64_t left_out_ = 0;
  std::uint64_t instructions_ = 0;
};

// Whether there are at least so many records, and the first ones pass `test(record, index)`.
template <class Record, class Test>
bool first_records_pass(ByteSource& bytes, std::size_t least, Test test) {
  const std::string_view start = bytes.peek(64 * sizeof(Record));
  const std::size_t count = start.size() / sizeof(Record);
  for (std::size_t index = 0; index < count; ++index) {
    Record record;
    std::memcpy(&record, start.data() + index * sizeof record, sizeof record);
    if (!test(record, index)) return false;
  }
  return count >= least;
}

template <class Reader>
std::unique_ptr<TraceReader> open_records(std::unique_ptr<ByteSource> bytes) {
  return std::make_unique<Reader>(std::move(bytes));
}

}  // namespace pagegrind
