// Numbers as people read them: three figures and a unit.
#pragma once

#include <string>

#include "sim/base/units.h"

namespace pagegrind {

std::string readable_bytes(Bytes bytes);    // "512 B", "4 KiB", "88.1 MiB"
std::string readable_time(double time_ns);  // "950 ns", "1.23 s"
std::string readable_share(double share);   // "23%", "<1%"
// "1.00", "12.3"; "-" where the base is 0 and the value is not.
std::string readable_ratio(double value, double base);

std::string readable_number(double value, int decimals);  // "-1,234.50"
// How many decimals show three figures of the value.
int three_figure_decimals(double value);

}  // namespace pagegrind
