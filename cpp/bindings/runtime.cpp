#include <memory>
#include <optional>
#include <system_error>
#include <tuple>

#include "bindings.hpp"
#include "blas_gate.hpp"
#include "bqpgap/control.hpp"
#include "runtime/float_mode.hpp"
#include "sigterm.hpp"

namespace bqpgap::python {
namespace {

using namespace py::literals;

/// The monitor is where Python's signal handlers get to run while the core works. An exception
/// cannot cross the core, so it interrupts the work and waits in `errors`. The caller keeps
/// `observer` and `errors` alive.
std::unique_ptr<Control> make_control(double seconds, int threads, Isa isa, py::handle observer,
                                      py::handle errors) {
    note_memory_limits();
    const auto monitor = [observer, errors](const Progress& progress) {
        const py::gil_scoped_acquire acquire;
        try {
            if (sigterm_arrived()) PyErr_SetNone(PyExc_KeyboardInterrupt);
            if (PyErr_Occurred() != nullptr || PyErr_CheckSignals() != 0)
                throw py::error_already_set();
            if (!observer.is_none()) observer(progress.seconds, progress.bound, progress.value);
            return true;
        } catch (py::error_already_set& error) {
            errors.attr("append")(error.value());
            return false;
        }
    };
    return std::make_unique<Control>(Limits{seconds, threads, isa, monitor});
}

auto history(const Control& control) {
    std::vector<std::tuple<double, double, double>> rows;
    for (const auto [seconds, bound, value] : control.history())
        rows.emplace_back(seconds, bound, value);
    return rows;
}

void bind_float_mode(py::module_& module) {
    struct Scope {
        std::optional<FloatMode> mode;
    };
    py::class_<Scope>(module, "FloatMode")
        .def(py::init())
        .def("__enter__", [](Scope& self) { self.mode.emplace(); })
        .def("__exit__", [](Scope& self, const py::args&) { self.mode.reset(); });
    module.def("call_in_float_mode", [](py::handle function, const py::tuple& arguments,
                                        const py::dict& keywords) {
        const FloatMode mode;
        PyObject* result = PyObject_Call(function.ptr(), arguments.ptr(), keywords.ptr());
        if (result == nullptr) throw py::error_already_set();
        return py::reinterpret_steal<py::object>(result);
    });
}

/// This is how the system says that it has no room for another thread's stack.
void translate_failed_thread(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const std::system_error& error) {
        if (error.code() != std::errc::resource_unavailable_try_again) throw;
        PyErr_SetString(PyExc_MemoryError, "a thread could not be started: use fewer threads");
    }
}

}  // namespace

void bind_runtime(py::module_ module) {
    py::register_local_exception_translator(translate_failed_thread);
    bind_float_mode(module);
    module.def("catch_sigterm", catch_sigterm);
    module.def("release_sigterm", release_sigterm);
    module.def("sigterm_arrived", sigterm_arrived);
    module.def("forget_sigterm", forget_sigterm);

    py::enum_<Isa>(module, "Isa")
        .value("portable", Isa::portable)
        .value("avx2", Isa::avx2)
        .value("avx512", Isa::avx512);
    module.def("best_isa", best_isa);

    py::enum_<Status>(module, "Status")
        .value("optimal", Status::optimal)
        .value("bounded", Status::bounded)
        .value("time_limit", Status::time_limit)
        .value("interrupted", Status::interrupted)
        .value("infeasible", Status::infeasible);

    py::class_<Control>(module, "Control")
        .def(py::init(&make_control), "seconds"_a, "threads"_a, "isa"_a, "observer"_a, "errors"_a,
             py::keep_alive<1, 5>(), py::keep_alive<1, 6>())
        .def("should_stop", &Control::should_stop)
        .def("stop_reason", &Control::stop_reason)
        .def("report", &Control::report, "bound"_a, "value"_a)
        .def("history", history)
        .def("elapsed", &Control::elapsed)
        .def("remaining", &Control::remaining)
        .def("threads", &Control::threads);
}

}  // namespace bqpgap::python
