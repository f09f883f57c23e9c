// The inputs of the simulators of DRAM and other main memory.
#include <fmt/compile.h>

#include <algorithm>

#include "sim/io/console.h"
#include "sim/trace/export/pace.h"
#include "sim/trace/export/target.h"
#include "sim/trace/formats/formats.h"

namespace pagegrind {
namespace {

// A line is a read, with the instructions before it and the write-back that follows it.
class RamulatorWriter final : public ExportWriter {
 public:
  explicit RamulatorWriter(OutputFile& file) : file_(file) {}

  void write(const TraceBlock& block) override {
    const auto reads =
        std::ranges::count_if(block.accesses, [](const Access& one) { return !one.is_write(); });
    pace_.start_block(block.instructions, static_cast<std::uint64_t>(reads));
    text_.clear();
    for (const Access& access : block.accesses) {
      const Address line = access.address() & ~(kRamulatorLine.count - 1);
      rounded_ |= line != access.address();
      if (!access.is_write()) {
        start_line(pace_.step(), line);
        continue;
      }
      if (!line_open_) {
        ++added_reads_;
        pace_.add_one();
        start_line(1, line);
      }
      fmt::format_to(std::back_inserter(text_), FMT_COMPILE(" {}\n"), line);
      line_open_ = false;
    }
    file_.write({text_.data(), text_.size()});
  }

  void finish(const TraceSummary& /*summary*/) override {
    if (line_open_) file_.write("\n");
  }

  std::vector<std::string> notes() const override {
    std::vector<std::string> notes{
        pace_.has_counts()
            ? "ramulator's gaps are averages: the instructions of each block of the trace are "
              "spread evenly over its reads"
            : "the trace counts no instructions, so each of ramulator's gaps is 0"};
    if (rounded_) {
      notes.emplace_back(
          "ramulator cannot hold a place within a line: addresses are rounded down to 64 bytes");
    }
    if (added_reads_ > 0) {
      notes.push_back(
          "ramulator cannot hold a write that follows no read: it is given a read of its own "
          "line, " +
          counted(added_reads_, "time"));
    }
    return notes;
  }

 private:
  // The read is one of the instructions.
  void start_line(std::uint64_t instructions, Address line) {
    if (line_open_) text_.push_back('\n');
    fmt::format_to(std::back_inserter(text_), FMT_COMPILE("{} {}"), instructions - 1, line);
    line_open_ = true;
  }

  OutputFile& file_;
  fmt::memory_buffer text_;
  Pace pace_;
  bool line_open_ = false;
  bool rounded_ = false;
  std::uint64_t added_reads_ = 0;
};

struct TimedFormat {
  std::string_view name;
  void (*print)(fmt::memory_buffer& text, const Access& access, std::uint64_t cycle);
  std::string_view first_line;
  std::string_view made_up;  // a note on what its lines need and no trace has
  std::uint64_t last_cycle = UINT64_MAX;
};

// Each line has a cycle, which is the count of instructions so far.
class TimedWriter final : public ExportWriter {
 public:
  TimedWriter(OutputFile& file, const TimedFormat& format) : file_(file), format_(format) {
    file_.write(format.first_line);
  }

  void write(const TraceBlock& block) override {
    pace_.start_block(block.instructions, block.accesses.size());
    text_.clear();
    for (const Access& access : block.accesses) {
      pace_.step();
      format_.print(text_, access, pace_.now());
    }
    file_.write({text_.data(), text_.size()});
  }

  void finish(const TraceSummary& /*summary*/) override {}

  std::vector<std::string> notes() const override {
    std::vector<std::string> notes{fmt::format(
        "{}'s cycles are made up: {}", format_.name,
        pace_.has_counts()
            ? "one for each instruction, spread evenly over the accesses of each block of the trace"
            : "one for each access, because the trace counts no instructions")};
    if (!format_.made_up.empty()) notes.emplace_back(format_.made_up);
    if (pace_.now() > format_.last_cycle) {
      notes.push_back(fmt::format("{} cannot hold a cycle above {}, and this trace reaches {}",
                                  format_.name, grouped(format_.last_cycle), grouped(pace_.now())));
    }
    return notes;
  }

 private:
  OutputFile& file_;
  TimedFormat format_;
  fmt::memory_buffer text_;
  Pace pace_;
};

void print_dramsim3(fmt::memory_buffer& text, const Access& access, std::uint64_t cycle) {
  fmt::format_to(std::back_inserter(text), FMT_COMPILE("0x{:08X} {} {}\n"), access.address(),
                 access.is_write() ? "WRITE" : "READ", cycle);
}

// The data is the 64 bytes of a line, and the last number is the thread.
void print_nvmain(fmt::memory_buffer& text, const Access& access, std::uint64_t cycle) {
  fmt::format_to(std::back_inserter(text), FMT_COMPILE("{} {} 0x{:x} {:0128} 0\n"), cycle,
                 access.is_write() ? 'W' : 'R', access.address(), 0);
}

constexpr TimedFormat kDramsim3{"dramsim3", print_dramsim3};
// NVMain takes the first line for a version, whatever it holds, and keeps a cycle in 32 bits.
constexpr TimedFormat kNvmain{"nvmain", print_nvmain, "NVMV0\n",
                              "nvmain's data is all zeros, because a trace holds no values",
                              UINT32_MAX};

template <const TimedFormat& kFormat>
Target timed_target() {
  return {.name = kFormat.name,
          .make_writer = [](const Destination& destination) -> std::unique_ptr<ExportWriter> {
            return std::make_unique<TimedWriter>(destination.file, kFormat);
          },
          .filtered = true,
          .has_instructions = true};
}

}  // namespace

Target dramsim3_target() { return timed_target<kDramsim3>(); }

Target nvmain_target() { return timed_target<kNvmain>(); }

Target ramulator_target() {
  return {.name = "ramulator",
          .make_writer = [](const Destination& destination) -> std::unique_ptr<ExportWriter> {
            return std::make_unique<RamulatorWriter>(destination.file);
          },
          .filtered = true,
          .has_instructions = true};
}

}  // namespace pagegrind
