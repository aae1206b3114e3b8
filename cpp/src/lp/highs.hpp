// The functions of HiGHS that the core calls, as a table of function pointers.
#pragma once

namespace bqpgap {

/// Each has the arguments and the meaning of the function in HiGHS's C interface that it is named
/// after, and returns a negative number on failure.
struct Highs {
    void* (*create)();
    void (*destroy)(void* model);
    int (*set_string_option_value)(void* model, const char* option, const char* value);
    int (*add_cols)(void* model, int count, const double* costs, const double* lower,
                    const double* upper, int nonzeros, const int* starts, const int* rows,
                    const double* values);
    int (*add_rows)(void* model, int count, const double* lower, const double* upper, int nonzeros,
                    const int* starts, const int* columns, const double* values);
    int (*change_cols_bounds_by_set)(void* model, int count, const int* columns,
                                     const double* lower, const double* upper);
    int (*run)(void* model);
    int (*get_model_status)(const void* model);
    int (*get_int_info_value)(const void* model, const char* name, int* value);
    int (*get_solution)(const void* model, double* column_values, double* column_duals,
                        double* row_values, double* row_duals);

    /// Values of `get_model_status`.
    static constexpr int optimal = 7, iteration_limit = 14;
};

/// The system's HiGHS in a C++ build, and highspy's in the Python extension. Without one, `create`
/// returns null.
const Highs& highs();

}  // namespace bqpgap
