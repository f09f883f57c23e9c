// Traces from and to arrays. They pass as plain buffers, so no version of NumPy is built in.
#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <string>

#include "sim/trace/trace.h"

namespace pagegrind::python {

// The addresses (64 bits each), whether each is a write (8), the sizes and the spaces (32).
pybind11::tuple arrays_of(const TraceBlock& block);

// The buffers are contiguous and of one length, with 64 bits and 8 bits to an item. They must
// outlive the trace.
std::unique_ptr<TraceReader> trace_of_pages(const pybind11::buffer_info& pages,
                                            const pybind11::buffer_info& is_write);

}  // namespace pagegrind::python
