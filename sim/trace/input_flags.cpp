#include "sim/trace/input_flags.h"

#include "sim/base/text.h"
#include "sim/io/error.h"
#include "sim/trace/open.h"

namespace pagegrind {

InputOptions InputFlags::parse() const {
  InputOptions options{.format = std::string(spelt_as_in(input_format_names(), format)),
                       .columns = columns,
                       .skip_bad_lines = skip_bad_lines,
                       .allow_incomplete = allow_incomplete};
  if (radix == "2" || radix == "10" || radix == "16") {
    options.radix = static_cast<unsigned>(std::stoul(radix));
  } else if (!radix.empty()) {
    throw UsageError("--radix is 2, 10 or 16, not '{}'", radix);
  }
  if (filter) {
    options.filter = or_usage_error(parse_geometry(i1, d1, ll));
  } else if (!i1.empty() || !d1.empty() || !ll.empty()) {
    throw UsageError("--I1, --D1 and --LL shape the caches of --filter, so give that too");
  }
  validate(options);
  return options;
}

}  // namespace pagegrind
