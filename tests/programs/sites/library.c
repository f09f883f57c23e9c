// Built twice, with two names for one function at the same offset.
#include "tests/programs/sites/frames.h"

void NAME(size_t number) { MARK(number); }
