// Tells from its first lines how a text trace is laid out.
//
// Every format that parses them is weighed (weigh.h). The best is taken if it is likely and no
// other as likely gives other counts. If it is doubtful, every plausible way to read the lines as a
// table (guesses.h) must agree with it too. Otherwise the trace is refused with a list of the
// readings.
#pragma once

#include "sim/io/byte_source.h"
#include "sim/trace/input_options.h"
#include "sim/trace/text/layout.h"

namespace pagegrind {

// Only peeks. Throws a ChoiceError if it can offer readings, and an Error if not.
TextLayout detect_layout(ByteSource& text, const InputOptions& options);

}  // namespace pagegrind
