#include "python/binding/policy.h"

#include <array>
#include <optional>

#include "sim/io/error.h"

namespace pagegrind::python {
namespace {

namespace py = pybind11;

// Python may keep it for longer than the simulation lasts.
struct PolicyContext {
  Frames frames;
  Settings settings;
  std::weak_ptr<const Memory*> memory;

  // Null if the page is not resident.
  const Memory* holder_of(std::int64_t number) const {
    const auto alive = memory.lock();
    if (!alive) throw Error("this context's simulation is over");
    if (!std::in_range<std::uint32_t>(number)) return nullptr;
    const PageId page{static_cast<std::uint32_t>(number)};
    return (*alive)->knows(page) && (*alive)->is_resident(page) ? *alive : nullptr;
  }

  std::uint32_t dirty_subpages(std::int64_t number) const {
    const Memory* holder = holder_of(number);
    return holder == nullptr ? 0
                             : holder->dirty_subpages(PageId{static_cast<std::uint32_t>(number)});
  }
};

py::object owned(PyObject* result) {
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

// pybind11's own call builds a tuple, which would halve the speed of a short method.
py::object call(const py::object& method, PageId page, PyObject* is_write = nullptr) {
  const py::object number = owned(PyLong_FromUnsignedLong(index_of(page)));
  std::array<PyObject*, 3> slots{nullptr, number.ptr(), is_write};  // the first is for `self`
  const std::size_t count = is_write == nullptr ? 1 : 2;
  return owned(PyObject_Vectorcall(method.ptr(), &slots[1], count | PY_VECTORCALL_ARGUMENTS_OFFSET,
                                   nullptr));
}

class PythonPolicy final : public RunTimePolicy {
 public:
  PythonPolicy(std::string name, py::handle type, const Context& context, LooseGil& gil)
      : name_(std::move(name)),
        gil_(gil),
        memory_(std::make_shared<const Memory*>(&context.memory)) {
    const py::object policy = type(PolicyContext{context.frames, context.settings, memory_});
    on_hit_ = policy.attr("on_hit");
    on_load_ = policy.attr("on_load");
    evict_ = policy.attr("evict");
    on_unmap_ = policy.attr("on_unmap");
    on_fault_ = py::getattr(policy, "on_fault", py::none());
  }
  PythonPolicy(const PythonPolicy&) = delete;
  ~PythonPolicy() override {
    gil_.take();
    memory_.reset();
  }

  void on_hit(Reference reference) override { tell(on_hit_, reference); }
  void on_fault(Reference reference) override {
    if (!on_fault_.is_none()) tell(on_fault_, reference);
  }
  void on_load(Reference reference) override { tell(on_load_, reference); }
  void on_unmap(PageId page) override {
    gil_.take();
    call(on_unmap_, page);
  }

  PageId evict(Reference incoming) override {
    gil_.take();
    const py::object victim = call(evict_, incoming.page);
    if (PyIndex_Check(victim.ptr()) == 0 || PyBool_Check(victim.ptr())) {
      throw Error("policy {}: evict() returned {}, which is no page", name_,
                  std::string(py::repr(victim)));
    }
    const Py_ssize_t number = PyNumber_AsSsize_t(victim.ptr(), nullptr);
    if (PyErr_Occurred() != nullptr) throw py::error_already_set();
    if (!std::in_range<std::uint32_t>(number)) {
      throw Error("policy {}: evicted page {}, which is not in memory", name_,
                  std::string(py::str(victim)));
    }
    return PageId{static_cast<std::uint32_t>(number)};
  }

 private:
  void tell(const py::object& method, Reference reference) {
    gil_.take();
    call(method, reference.page, reference.is_write() ? Py_True : Py_False);
  }

  std::string name_;
  LooseGil& gil_;
  std::shared_ptr<const Memory*> memory_;
  py::object on_hit_, on_fault_, on_load_, evict_, on_unmap_;
};

}  // namespace

std::unique_ptr<RunTimePolicy> start_policy(std::string name, py::handle type,
                                            const Context& context, LooseGil& gil) {
  gil.take();
  return std::make_unique<PythonPolicy>(std::move(name), type, context, gil);
}

void bind_context(py::module_& module) {
  using Self = const PolicyContext&;
  py::class_<PolicyContext>(module, "Context", "What a policy knows of its simulation.")
      .def_property_readonly(
          "frames", [](Self self) { return self.frames.count; }, "The size of memory, in pages.")
      .def_property_readonly(
          "page_size", [](Self self) { return self.settings.page_size.count; }, "In bytes.")
      .def_property_readonly(
          "subpage_size", [](Self self) { return self.settings.subpage_size.count; },
          "The bytes that one dirty bit covers.")
      .def_property_readonly(
          "seed", [](Self self) { return self.settings.seed; }, "For choosing at random.")
      .def(
          "is_resident",
          [](Self self, std::int64_t page) { return self.holder_of(page) != nullptr; },
          py::arg("page"), "Whether the page is in memory.")
      .def(
          "is_dirty", [](Self self, std::int64_t page) { return self.dirty_subpages(page) > 0; },
          py::arg("page"), "Whether evicting the page would write it.")
      .def("dirty_subpages", &PolicyContext::dirty_subpages, py::arg("page"),
           "How many of its sub-pages evicting the page would write.");
}

}  // namespace pagegrind::python
