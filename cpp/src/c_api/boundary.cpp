#include "c_api/boundary.hpp"

#include <cstdio>
#include <new>

namespace bqpgap::c_api {
namespace {

/// Of a fixed size, so that a lack of memory can be reported too.
thread_local char last_error[256];

bqpgap_error fail(bqpgap_error code, const char* cause) {
    std::snprintf(last_error, sizeof last_error, "%s", cause);
    return code;
}

}  // namespace

bqpgap_error record_exception() noexcept {
    try {
        throw;
    } catch (const std::invalid_argument& error) {
        return fail(BQPGAP_INVALID_ARGUMENT, error.what());
    } catch (const std::bad_alloc&) {
        return fail(BQPGAP_OUT_OF_MEMORY, "out of memory");
    } catch (const std::exception& error) {
        return fail(BQPGAP_INTERNAL_ERROR, error.what());
    } catch (...) {
        return fail(BQPGAP_INTERNAL_ERROR, "an exception of unknown type");
    }
}

}  // namespace bqpgap::c_api

const char* bqpgap_last_error() { return bqpgap::c_api::last_error; }
