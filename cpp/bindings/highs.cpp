// Fills the core's HiGHS table with calls to highspy, which is imported at the first of them.
//
// Since version 1.16 its wheels export no C function, so its Python class is the only way in. Each
// call takes the GIL, and highspy releases it for as long as it solves.
#include "lp/highs.hpp"

#include "bindings.hpp"

namespace bqpgap {
namespace {

namespace py = pybind11;

/// Returns `call(model)` as a number, or -1 if it raises.
template <class Call>
int call_highspy(const void* model, Call call) {
    const py::gil_scoped_acquire acquire;
    try {
        return py::int_(call(py::handle(static_cast<PyObject*>(const_cast<void*>(model)))));
    } catch (const py::error_already_set&) {
        return -1;
    }
}

template <class T>
py::array_t<T> array_of(const T* entries, int count) {
    return py::array_t<T>(count, entries);
}

void* create_highspy() {
    const py::gil_scoped_acquire acquire;
    try {
        return py::module_::import("highspy").attr("Highs")().release().ptr();
    } catch (const py::error_already_set&) {
        return nullptr;
    }
}

void destroy_highspy(void* model) {
    const py::gil_scoped_acquire acquire;
    py::handle(static_cast<PyObject*>(model)).dec_ref();
}

int set_option(void* model, const char* option, const char* value) {
    return call_highspy(model,
                        [&](py::handle h) { return h.attr("setOptionValue")(option, value); });
}

int add_cols(void* model, int count, const double* costs, const double* lower, const double* upper,
             int nonzeros, const int* starts, const int* rows, const double* values) {
    return call_highspy(model, [&](py::handle h) {
        return h.attr("addCols")(count, array_of(costs, count), array_of(lower, count),
                                 array_of(upper, count), nonzeros,
                                 array_of(starts, nonzeros > 0 ? count : 0),
                                 array_of(rows, nonzeros), array_of(values, nonzeros));
    });
}

int add_rows(void* model, int count, const double* lower, const double* upper, int nonzeros,
             const int* starts, const int* columns, const double* values) {
    return call_highspy(model, [&](py::handle h) {
        return h.attr("addRows")(count, array_of(lower, count), array_of(upper, count), nonzeros,
                                 array_of(starts, count), array_of(columns, nonzeros),
                                 array_of(values, nonzeros));
    });
}

int change_bounds(void* model, int count, const int* columns, const double* lower,
                  const double* upper) {
    return call_highspy(model, [&](py::handle h) {
        return h.attr("changeColsBounds")(count, array_of(columns, count), array_of(lower, count),
                                          array_of(upper, count));
    });
}

int run_highspy(void* model) {
    return call_highspy(model, [](py::handle h) { return h.attr("run")(); });
}

int get_model_status(const void* model) {
    return call_highspy(model, [](py::handle h) { return h.attr("getModelStatus")(); });
}

int get_int_info_value(const void* model, const char* name, int* value) {
    return call_highspy(model, [&](py::handle h) {
        *value = py::int_(h.attr("getInfo")().attr(name));
        return 0;
    });
}

int get_solution(const void* model, double* column_values, double* column_duals, double* row_values,
                 double* row_duals) {
    return call_highspy(model, [&](py::handle h) {
        const py::object solution = h.attr("getSolution")();
        const auto copy = [&](const char* field, const char* size, double* to) {
            if (to == nullptr) return true;
            const auto values = solution.attr(field).cast<std::vector<double>>();
            if (values.size() != h.attr(size)().cast<std::size_t>()) return false;
            std::ranges::copy(values, to);
            return true;
        };
        const bool whole = copy("col_value", "getNumCol", column_values) &&
                           copy("col_dual", "getNumCol", column_duals) &&
                           copy("row_value", "getNumRow", row_values) &&
                           copy("row_dual", "getNumRow", row_duals);
        return whole ? 0 : -1;
    });
}

}  // namespace

const Highs& highs() {
    static constexpr Highs table{create_highspy,     destroy_highspy, set_option,  add_cols,
                                 add_rows,           change_bounds,   run_highspy, get_model_status,
                                 get_int_info_value, get_solution};
    return table;
}

}  // namespace bqpgap
