// gem5's packet traces: the bytes "gem5", then protobuf messages, each after its length. The first
// is a header.
#include <protozero/pbf_reader.hpp>

#include "sim/trace/binary/binary_formats.h"
#include "sim/trace/binary/records.h"

namespace pagegrind {
namespace {

constexpr std::string_view kGem5Mark = "gem5";

// The numeric fields of a message, by their numbers from 1 to 4.
using Gem5Fields = std::array<std::optional<std::uint64_t>, 5>;

// Removes one message from the front. Nothing if it is not whole; throws if it is malformed.
std::optional<Gem5Fields> take_gem5_message(std::string_view& bytes) {
  const char* start = bytes.data();
  const char* const end = start + bytes.size();
  std::uint64_t length = 0;
  try {
    length = protozero::decode_varint(&start, end);
  } catch (const protozero::end_of_buffer_exception&) {
    return {};
  }
  if (length > static_cast<std::uint64_t>(end - start)) return {};
  Gem5Fields fields;
  for (protozero::pbf_reader message(start, length); message.next();) {
    if (message.tag() < fields.size() && message.wire_type() == protozero::pbf_wire_type::varint) {
      const std::size_t number = message.tag();
      fields[number] = message.get_uint64();
    } else {
      message.skip();
    }
  }
  bytes = {start + length, end};
  return fields;
}

// gem5's traces of instructions have the same mark, but a number in field 4 of their header.
bool take_gem5_header(std::string_view& bytes) {
  if (!bytes.starts_with(kGem5Mark)) return false;
  bytes.remove_prefix(kGem5Mark.size());
  try {
    const auto header = take_gem5_message(bytes);
    return header && !(*header)[1] && (*header)[3] && !(*header)[4];
  } catch (const protozero::exception&) {
    return false;
  }
}

class Gem5PacketReader final : public RecordReader {
 public:
  explicit Gem5PacketReader(std::unique_ptr<ByteSource> bytes)
      : RecordReader(std::move(bytes), {.format = "gem5-packet"}) {}

 private:
  // The numbers of the other commands differ between versions of gem5.
  static constexpr std::uint64_t kReadRequest = 1;
  static constexpr std::uint64_t kWriteRequest = 4;

  void decode(std::string_view& bytes) override {
    if (!std::exchange(after_header_, true)) {
      next_record();
      if (!take_gem5_header(bytes)) throw corrupt("it is not the header of a packet trace");
    }
    try {
      while (const auto packet = take_gem5_message(bytes)) take(*packet);
    } catch (const protozero::exception&) {
      next_record();
      throw corrupt("it is no protobuf message");
    }
  }

  void take(const Gem5Fields& packet) {
    next_record();
    const auto& [unused, tick, command, address, size] = packet;
    if (!command || !address || !size) throw corrupt("it lacks a command, an address or a size");
    if (*command != kReadRequest && *command != kWriteRequest) return leave_out();
    emit(command == kReadRequest ? AccessKind::kRead : AccessKind::kWrite, *address, Bytes{*size});
  }

  bool after_header_ = false;
};

bool starts_gem5_packet(ByteSource& bytes, std::size_t /*least*/) {
  if (bytes.peek(kGem5Mark.size()) != kGem5Mark) return false;
  std::string_view start = bytes.peek(1U << 17);
  return take_gem5_header(start);
}

}  // namespace

BinaryFormat gem5_packet_format() {
  return {.name = "gem5-packet",
          .description = "gem5's packets",
          .starts = starts_gem5_packet,
          .open = open_records<Gem5PacketReader>,
          .has_mark = true};
}

}  // namespace pagegrind
