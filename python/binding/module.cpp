// The module pagegrind._core. Words, paths and output pass as bytes, as they need not be UTF-8.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "python/binding/arrays.h"
#include "python/binding/interpreter.h"
#include "python/binding/policy.h"
#include "sim/cli/application.h"
#include "sim/cli/input_options.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/result/results.h"
#include "sim/trace/open.h"
#include "sim/trace/pgt/writer.h"

namespace pagegrind::python {
namespace {

namespace py = pybind11;
using Words = std::vector<std::string>;

py::list as_bytes(const Words& lines) {
  py::list list;
  for (const std::string& line : lines) list.append(py::bytes(printable(line)));
  return list;
}

py::tuple run_command(const std::string& command, const Words& words, const Words& hosts_words,
                      const std::vector<std::pair<std::string, py::object>>& policies,
                      const py::object& on_progress) {
  Interpreter interpreter(on_progress);
  for (const auto& [name, type] : policies) interpreter.add_policy(name, type);
  const int status = interpreter.run([&] { return run_hosted(command, words, hosts_words); });
  return py::make_tuple(status, py::bytes(interpreter.printed()), as_bytes(interpreter.notes()));
}

void save_pages(const py::buffer& pages, const py::buffer& is_write, const std::string& path,
                const py::object& on_progress) {
  const py::buffer_info page_items = pages.request();
  const py::buffer_info write_items = is_write.request();
  Interpreter(on_progress).run([&] {
    save_pgt(*trace_of_pages(page_items, write_items), path);
    return true;
  });
}

py::object next_block(TraceReader& reader) {
  TraceBlock block;
  bool more = true;
  {
    const py::gil_scoped_release released;
    while (more && block.accesses.empty()) more = reader.read(block);
  }
  return more ? py::object(arrays_of(block)) : py::none();
}

void raise_as_python(std::exception_ptr thrown) {
  const auto raise = [](const char* type, const Error& error) {
    const std::string message = printable(error.what());
    const auto text = py::reinterpret_steal<py::object>(
        PyUnicode_DecodeUTF8(message.data(), std::ssize(message), "backslashreplace"));
    PyErr_SetObject(py::module_::import("pagegrind._errors").attr(type).ptr(), text.ptr());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const UsageError& error) {
    raise("UsageError", error);
  } catch (const Error& error) {
    raise("Error", error);
  }
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  py::register_local_exception_translator(raise_as_python);
  module.attr("version") = program_version();
  module.def("run_command", run_command);
  module.def("save_pages", save_pages);
  bind_context(module);
  py::class_<TraceReader>(module, "Reader")
      .def(py::init([](const std::string& path, const Words& options) {
        const py::gil_scoped_release released;
        return open_trace(path, input_options_in(options));
      }))
      .def("next_block", next_block)
      .def("has_page_numbers", [](const TraceReader& self) { return self.header().page_numbers; })
      .def("notes", [](const TraceReader& self) { return as_bytes(self.summary().notes); });
}

}  // namespace pagegrind::python
