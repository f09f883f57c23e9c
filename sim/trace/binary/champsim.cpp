// ChampSim's instruction traces. An instruction is fetched, then reads, and then writes.
#include <algorithm>

#include "sim/trace/binary/binary_formats.h"
#include "sim/trace/binary/records.h"

namespace pagegrind {
namespace {

struct ChampSimRecord {
  Address instruction;
  std::uint8_t is_branch;
  std::uint8_t is_taken;
  std::array<std::uint8_t, 6> registers;
  std::array<Address, 2> writes;  // 0 is none
  std::array<Address, 4> reads;

  bool has_flags() const { return is_branch <= 1 && is_taken <= 1; }
};
static_assert(sizeof(ChampSimRecord) == 64);

class ChampSimReader final : public RecordReader {
 public:
  explicit ChampSimReader(std::unique_ptr<ByteSource> bytes)
      : RecordReader(std::move(bytes), {.format = "champsim"}) {}

 private:
  void decode(std::string_view& bytes) override {
    for_each_record<ChampSimRecord>(bytes, [this](const ChampSimRecord& record) {
      if (!record.has_flags()) throw corrupt("a branch flag is neither 0 nor 1");
      count_instruction();
      emit_any(AccessKind::kFetch, record.instruction);
      for (const Address address : record.reads) emit_any(AccessKind::kRead, address);
      for (const Address address : record.writes) emit_any(AccessKind::kWrite, address);
    });
  }

  void emit_any(AccessKind kind, Address address) {
    if (address != 0) emit(kind, address);
  }
};

// No processor has more than 57 bits of address, and the rest repeat the highest.
bool is_canonical_address(Address address) { return address >> 56 == 0 || address >> 56 == 0xff; }

// Few instructions fill every slot, but an array of numbers would.
bool starts_champsim(ByteSource& bytes, std::size_t least) {
  std::size_t records = 0;
  std::size_t full = 0;
  const auto test = [&](const ChampSimRecord& record, std::size_t /*index*/) {
    ++records;
    full += record.reads.back() != 0 ? 1 : 0;
    return record.has_flags() && record.instruction != 0 &&
           is_canonical_address(record.instruction) &&
           std::ranges::all_of(record.reads, is_canonical_address) &&
           std::ranges::all_of(record.writes, is_canonical_address);
  };
  return first_records_pass<ChampSimRecord>(bytes, std::max<std::size_t>(least, 2), test) &&
         full * 4 < records;
}

}  // namespace

BinaryFormat champsim_format() {
  return {"champsim", "ChampSim's instructions of 64 bytes", starts_champsim,
          open_records<ChampSimReader>};
}

}  // namespace pagegrind
