#include <fmt/compile.h>

#include <algorithm>
#include <array>

#include "sim/trace/export/target.h"

namespace pagegrind {
namespace {

constexpr std::size_t kLongestPrintedLine = 64;

// A word for each AccessKind.
using KindWords = std::array<std::string_view, 3>;

// Prints one line for each access, and returns its end.
using PrintLine = char* (*)(char* out, const Access& access);

class LineWriter final : public ExportWriter {
 public:
  LineWriter(OutputFile& file, PrintLine print) : file_(file), print_(print) {}

  void write(const TraceBlock& block) override {
    text_.resize(std::max(text_.size(), block.accesses.size() * kLongestPrintedLine));
    char* end = text_.data();
    for (const Access& access : block.accesses) end = print_(end, access);
    file_.write({text_.data(), end});
  }
  void finish(const TraceSummary& /*summary*/) override {}

 private:
  OutputFile& file_;
  PrintLine print_;
  std::string text_;
};

template <PrintLine kPrint>
std::unique_ptr<ExportWriter> make_line_writer(const Destination& destination) {
  return std::make_unique<LineWriter>(destination.file, kPrint);
}

// Eight digits are the custom, and a leading zero tells a reader that they are hex.
char* print_addr_rw(char* out, const Access& access) {
  return fmt::format_to(out, FMT_COMPILE("{:08x} {}\n"), access.address(),
                        access.is_write() ? 'W' : 'R');
}

char* print_dinero(char* out, const Access& access) {
  return fmt::format_to(out, FMT_COMPILE("{} {:08x}\n"), unsigned{index_of(access.kind())},
                        access.address());
}

// Ramulator 2 takes an address as hex only after 0x.
char* print_ramulator2(char* out, const Access& access) {
  return fmt::format_to(out, FMT_COMPILE("{} 0x{:x}\n"), access.is_write() ? "ST" : "LD",
                        access.address());
}

char* print_memtrace(char* out, const Access& access) {
  static constexpr KindWords kWords{"readd", "write", "readi"};
  return fmt::format_to(out, FMT_COMPILE("{}\t0x{:08X}\t{}\n"), kWords[index_of(access.kind())],
                        access.address(), access.size().count);
}

constexpr KindWords kCsvWords{"read", "write", "fetch"};

char* print_address_row(char* out, const Access& access) {
  return fmt::format_to(out, FMT_COMPILE("{},0x{:x},{},{}\n"), kCsvWords[index_of(access.kind())],
                        access.address(), access.size().count, index_of(access.space()));
}

char* print_page_row(char* out, const Access& access) {
  return fmt::format_to(out, FMT_COMPILE("{},{},{}\n"), kCsvWords[index_of(access.kind())],
                        access.address(), index_of(access.space()));
}

std::unique_ptr<ExportWriter> make_csv_writer(const Destination& destination) {
  const bool pages = destination.page_numbers;
  destination.file.write(pages ? "op,page,space\n" : "op,address,size,space\n");
  return std::make_unique<LineWriter>(destination.file, pages ? print_page_row : print_address_row);
}

}  // namespace

Target addr_rw_target() {
  return {.name = "addr-rw", .make_writer = make_line_writer<print_addr_rw>};
}

Target csv_target() {
  return {.name = "csv",
          .make_writer = make_csv_writer,
          .places = Target::Places::kEither,
          .has_sizes = true,
          .has_fetches = true,
          .has_spaces = true};
}

Target dinero_target() {
  return {.name = "dinero", .make_writer = make_line_writer<print_dinero>, .has_fetches = true};
}

Target memtrace_target() {
  return {.name = "memtrace",
          .make_writer = make_line_writer<print_memtrace>,
          .has_sizes = true,
          .has_fetches = true,
          .filtered = true};
}

Target ramulator2_target() {
  return {.name = "ramulator2", .make_writer = make_line_writer<print_ramulator2>};
}

}  // namespace pagegrind
