// A policy that is written in Python.
#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <string>

#include "python/binding/gil.h"
#include "sim/engine/run_time_policy.h"

namespace pagegrind::python {

// Makes an object of the subclass of pagegrind.Policy.
std::unique_ptr<RunTimePolicy> start_policy(std::string name, pybind11::handle type,
                                            const Context& context, LooseGil& gil);

// Defines the class Context, which a policy's __init__ is given.
void bind_context(pybind11::module_& module);

}  // namespace pagegrind::python
