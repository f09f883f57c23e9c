// Each record points to its page's next, so the records wait on disk for a backward pass.
#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "sim/io/scratch_file.h"
#include "sim/trace/binary/oracle_general.h"
#include "sim/trace/export/target.h"

namespace pagegrind {
namespace {

class OracleGeneralWriter final : public ExportWriter {
 public:
  explicit OracleGeneralWriter(const Destination& destination)
      : file_(destination.file), size_(static_cast<std::uint32_t>(destination.page_size.count)) {}

  void write(const TraceBlock& block) override {
    if (start_ns_ == 0) start_ns_ = block.time_ns;
    const auto seconds = static_cast<std::uint32_t>(
        (std::max(block.time_ns, start_ns_) - start_ns_) / 1'000'000'000);
    records_.clear();
    for (const Access& access : block.accesses) {
      records_.push_back({seconds, access.address(), size_, OracleRecord::kNever});
    }
    store(count_);
    count_ += records_.size();
  }

  void finish(const TraceSummary& /*summary*/) override {
    link_records();
    for (std::uint64_t first = 0; first < count_; first += kBatch) {
      load(first, std::min(first + kBatch, count_));
      file_.write(
          {reinterpret_cast<const char*>(records_.data()), std::span(records_).size_bytes()});
    }
  }

 private:
  static constexpr std::uint64_t kBatch = 1U << 14;

  void link_records() {
    absl::flat_hash_map<std::uint64_t, std::int64_t> next_requests;
    for (std::uint64_t end = count_; end > 0;) {
      const std::uint64_t first = end - std::min(end, kBatch);
      load(first, end);
      for (; end > first; --end) {
        OracleRecord& record = records_[end - first - 1];
        const std::uint64_t id = record.id;
        std::int64_t& next = next_requests.try_emplace(id, OracleRecord::kNever).first->second;
        record.next_request = std::exchange(next, static_cast<std::int64_t>(end));
      }
      store(first);
    }
  }

  void load(std::uint64_t first, std::uint64_t end) {
    records_.resize(end - first);
    scratch_.read_at(first * sizeof(OracleRecord), std::as_writable_bytes(std::span(records_)));
  }

  void store(std::uint64_t first) {
    scratch_.write_at(first * sizeof(OracleRecord), std::as_bytes(std::span(records_)));
  }

  OutputFile& file_;
  std::uint32_t size_;
  ScratchFile scratch_;
  std::vector<OracleRecord> records_;
  std::uint64_t count_ = 0;
  std::uint64_t start_ns_ = 0;
};

}  // namespace

Target oracle_general_target() {
  return {.name = "oracle-general",
          .make_writer = [](const Destination& destination) -> std::unique_ptr<ExportWriter> {
            return std::make_unique<OracleGeneralWriter>(destination);
          },
          .places = Target::Places::kPageNumbers,
          .has_writes = false,
          .is_binary = true};
}

}  // namespace pagegrind
