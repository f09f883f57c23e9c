// DynamoRIO's offline traces of 64-bit programs, after its post-processing. Each process is an
// address space.
#include <unordered_map>

#include "sim/trace/binary/binary_formats.h"
#include "sim/trace/binary/records.h"

namespace pagegrind {
namespace {

struct [[gnu::packed]] DrEntry {
  // From trace_type_t. The types not named here are markers, encodings, prefetches and flushes.
  static constexpr std::uint16_t kRead = 0, kWrite = 1, kBundle = 17, kThread = 22, kProcess = 24;
  static constexpr std::uint16_t kHeader = 25, kFooter = 26;
  static constexpr std::uint16_t kAboveTypes = 128;

  std::uint16_t type;
  std::uint16_t size;
  std::uint64_t value;  // an address, or what the type makes it

  bool is_fetch() const {
    return (type >= 10 && type <= 16) || type == 31 || type == 48 || type == 49;
  }
  bool is_prefetch() const { return (type >= 2 && type <= 9) || (type >= 32 && type <= 46); }
};
static_assert(sizeof(DrEntry) == 12);

class DrMemtraceReader final : public RecordReader {
 public:
  explicit DrMemtraceReader(std::unique_ptr<ByteSource> bytes)
      : RecordReader(std::move(bytes), {.format = "drmemtrace"}) {}

  TraceSummary summary() const override {
    TraceSummary summary = RecordReader::summary();
    if (!closed_) summary.notes.emplace_back("there is no footer, so the trace may be cut short");
    return summary;
  }

 private:
  void decode(std::string_view& bytes) override {
    for_each_record<DrEntry>(bytes, [this](const DrEntry& entry) { take(entry); });
  }

  void take(const DrEntry& entry) {
    const std::uint64_t value = entry.value;
    closed_ = entry.type == DrEntry::kFooter;
    if (entry.type <= DrEntry::kWrite) {
      emit(entry.type == DrEntry::kRead ? AccessKind::kRead : AccessKind::kWrite, value,
           Bytes{entry.size}, space_);
    } else if (entry.is_fetch()) {
      count_instruction();
      emit(AccessKind::kFetch, value, Bytes{entry.size}, space_);
    } else if (entry.type == DrEntry::kThread) {
      thread_ = value;
      space_ = thread_spaces_.try_emplace(thread_, space_).first->second;
    } else if (entry.type == DrEntry::kProcess) {
      if (spaces_.size() == kMaxSpaces) throw corrupt("there are too many processes");
      const auto fresh = static_cast<SpaceId>(spaces_.size());
      thread_spaces_[thread_] = space_ = spaces_.try_emplace(value, fresh).first->second;
    } else if (entry.is_prefetch() || entry.type == DrEntry::kBundle) {
      leave_out();
    } else if (entry.type >= DrEntry::kAboveTypes) {
      throw corrupt(fmt::format("its type is {}", std::uint16_t{entry.type}));
    }
  }

  std::unordered_map<std::uint64_t, SpaceId> spaces_;  // by process
  std::unordered_map<std::uint64_t, SpaceId> thread_spaces_;
  std::uint64_t thread_ = 0;
  SpaceId space_{};
  bool closed_ = false;
};

// The header holds the format's version.
bool starts_drmemtrace(ByteSource& bytes, std::size_t least) {
  return first_records_pass<DrEntry>(bytes, least, [](const DrEntry& entry, std::size_t index) {
    if (index > 0) return entry.type < DrEntry::kAboveTypes;
    return entry.type == DrEntry::kHeader && entry.size == 0 && entry.value - 1 < 64;
  });
}

}  // namespace

BinaryFormat drmemtrace_format() {
  return {.name = "drmemtrace",
          .description = "DynamoRIO's entries of 12 bytes",
          .starts = starts_drmemtrace,
          .open = open_records<DrMemtraceReader>,
          .has_mark = true};
}

}  // namespace pagegrind
