// What the functions of the C interface share: the problem's handle, and the end of exceptions.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include "bqpgap/bqpgap.h"
#include "bqpgap/problem.hpp"
#include "runtime/float_mode.hpp"

struct bqpgap_problem {
    int size;
    bqpgap::ProblemBuilder builder;
};

namespace bqpgap::c_api {

/// The code of the exception that is being handled. Its text is kept for `bqpgap_last_error`.
bqpgap_error record_exception() noexcept;

template <class Work>
bqpgap_error guarded(Work work) noexcept {
    try {
        with_float_mode(work);
        return BQPGAP_OK;
    } catch (...) {
        return record_exception();
    }
}

/// What the argument `name` points to.
template <class T>
T& required(T* pointer, const char* name) {
    if (pointer == nullptr) throw std::invalid_argument(std::string(name) + " is NULL");
    return *pointer;
}

/// The entries of the argument `name`. It may be NULL if there are none.
template <class T>
std::vector<T> copied(const T* entries, std::size_t size, const char* name) {
    if (size > 0) required(entries, name);
    return std::vector<T>(entries, entries + size);
}

}  // namespace bqpgap::c_api
