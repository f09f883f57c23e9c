// VMware's traces of SCSI commands, as in libCacheSim's CloudPhysics sample. There are two
// versions.
#include "sim/trace/binary/binary_formats.h"
#include "sim/trace/binary/records.h"

namespace pagegrind {
namespace {

struct VscsiRecord1 {
  static constexpr int kVersion = 1;

  std::uint32_t serial;
  std::uint32_t bytes;
  std::uint32_t fragments;
  std::uint16_t command;
  std::uint16_t version;  // in the high byte
  std::uint64_t sector;
  std::uint64_t time;
};

struct VscsiRecord2 {
  static constexpr int kVersion = 2;

  std::uint16_t command;
  std::uint16_t version;
  std::uint32_t serial;
  std::uint32_t bytes;
  std::uint32_t fragments;
  std::uint64_t sector;
  std::uint64_t time;
  std::uint64_t latency;
};
static_assert(sizeof(VscsiRecord1) == 32 && sizeof(VscsiRecord2) == 40);

constexpr int kVscsiSectorShift = 9;

template <class Record>
bool is_vscsi(const Record& record, std::size_t /*index*/) {
  return record.version >> 8 == Record::kVersion && record.command <= UINT8_MAX &&
         record.sector >> (64 - kVscsiSectorShift) == 0;
}

template <class Record>
class VscsiReader final : public RecordReader {
 public:
  explicit VscsiReader(std::unique_ptr<ByteSource> bytes)
      : RecordReader(std::move(bytes), {.format = "vscsi"}) {}

 private:
  void decode(std::string_view& bytes) override {
    for_each_record<Record>(bytes, [this](const Record& record) {
      if (!is_vscsi(record, 0)) throw corrupt("its version, command or sector is out of range");
      // READ and WRITE, each with a command block of 6, 10, 12 or 16 bytes.
      const unsigned read = record.command & ~2U;
      if (read != 0x08 && read != 0x28 && read != 0xa8 && read != 0x88) return leave_out();
      emit(record.command == read ? AccessKind::kRead : AccessKind::kWrite,
           record.sector << kVscsiSectorShift, Bytes{record.bytes});
    });
  }
};

bool starts_vscsi(ByteSource& bytes, std::size_t least) {
  return first_records_pass<VscsiRecord1>(bytes, least, is_vscsi<VscsiRecord1>) ||
         first_records_pass<VscsiRecord2>(bytes, least, is_vscsi<VscsiRecord2>);
}

std::unique_ptr<TraceReader> open_vscsi(std::unique_ptr<ByteSource> bytes) {
  if (first_records_pass<VscsiRecord2>(*bytes, 1, is_vscsi<VscsiRecord2>)) {
    return open_records<VscsiReader<VscsiRecord2>>(std::move(bytes));
  }
  return open_records<VscsiReader<VscsiRecord1>>(std::move(bytes));
}

}  // namespace

BinaryFormat vscsi_format() {
  return {"vscsi", "VMware's SCSI commands of 32 or 40 bytes", starts_vscsi, open_vscsi};
}

}  // namespace pagegrind
