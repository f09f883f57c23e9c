// DRAMSys's .stl: "31: (128) write 0x400140 0x1234". The length and the data may be absent.
#include "sim/base/text.h"
#include "sim/trace/formats/formats.h"

namespace pagegrind {
namespace {

Bytes dramsys_length(Line& line) {
  if (line.peek() != '(') return Bytes{1};
  const std::string_view text = line.text();
  const auto count = text.ends_with(')') ? parse_digits(text.substr(1, text.size() - 2)) : 0;
  line.require(count > 0U);
  return Bytes{count.value_or(1)};
}

}  // namespace

TextFormat dramsys_format() {
  return {
      .name = "dramsys-stl",
      .expected = "a cycle and a colon, read or write, and a hex address",
      .scan = scanner([](Line& line) {
        line.require(line.at_digit());
        const std::string_view cycle = line.text();
        line.require(cycle.ends_with(':') && parse_digits(cycle.substr(0, cycle.size() - 1)));
        const Bytes length = dramsys_length(line);
        const auto kind = line.keyword({{"read", Operation::kRead}, {"write", Operation::kWrite}});
        line.emit(kind, line.address(), length);
        if (line.at_0x()) line.text();  // the data
      }),
      .filtered = true};
}

}  // namespace pagegrind
