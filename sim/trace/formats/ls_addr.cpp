// Loads and stores, each with the count of other instructions before it.
#include "sim/trace/formats/formats.h"

namespace pagegrind {

TextFormat ls_addr_format() {
  return {.name = "ls-addr",
          .expected = "l or s, a hex address and a count of instructions",
          .scan = scanner([](Line& line) {
            const bool upper_case = line.peek() < 'a';
            const auto kind = line.keyword({{"l", Operation::kRead}, {"s", Operation::kWrite}});
            const bool in_cells = line.after_punctuation();
            line.doubt_if(upper_case && !line.at_0x());
            line.emit(kind, line.address());
            line.require(in_cells || !line.after_punctuation());  // "L 10,1" is Lackey's
            line.count_instructions(line.decimal() + 1);
          })};
}

}  // namespace pagegrind
