// One page number a line: the traces of Jiang and Zhang's LIRS paper, and libCacheSim's text.
#include "sim/trace/formats/formats.h"

namespace pagegrind {

TextFormat lirs_format() {
  return {.name = "lirs",
          .expected = "a decimal page number",
          .scan = scanner([](Line& line) {
            if (line.peek() == '*') {  // marks a phase
              line.require(line.text() == "*");
              return;
            }
            line.emit(Operation::kRead, line.address());
          }),
          .radix = 10,
          .page_numbers = true,
          .judge = [](const TableLooks& column) { return likely_if(!column[1].is_hex()); },
          .family = "libcachesim",
          .convention =
              "bare numbers are read as page numbers; for decimal addresses give --format addr "
              "--radix 10"};
}

}  // namespace pagegrind
