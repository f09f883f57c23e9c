// Include this to read a trace with open_trace(), or to make a synthetic one with generate_trace().
// The manual's library.md explains them.
#pragma once

#include "sim/io/error.h"
#include "sim/trace/generator.h"
#include "sim/trace/open.h"
