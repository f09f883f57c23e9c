// The format of the WS-CLOCK papers (oslab-ewha/memtrace), already filtered by a cache model.
#include "sim/trace/formats/formats.h"

namespace pagegrind {

TextFormat memtrace_format() {
  return {
      .name = "memtrace",
      .expected = "readi, readd or write, a hex address and a size",
      .scan = scanner([](Line& line) {
        using enum Operation;
        const auto kind = line.keyword({{"readi", kFetch}, {"readd", kRead}, {"write", kWrite}});
        const Address address = line.address();
        line.emit(kind, address, Bytes{line.decimal()});
        if (line.at_digit()) line.skip_real();  // a time
      }),
      .filtered = true,
      .judge =
          [](const TableLooks& column) {
            return column[1].words.contains("readi") || column[1].words.contains("readd")
                       ? Verdict::kCertain
                       : Verdict::kLikely;
          },
      .is_marked_in =
          [](std::string_view text) { return mentions(text, "readi") || mentions(text, "readd"); }};
}

}  // namespace pagegrind
