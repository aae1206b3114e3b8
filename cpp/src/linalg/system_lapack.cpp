#include "linalg/lapack.hpp"

extern "C" {
#define BQPGAP_DECLARE(name) bqpgap::fortran::name name##_;
BQPGAP_LAPACK_ROUTINES(BQPGAP_DECLARE)
}

namespace bqpgap {

const Lapack& lapack() {
#define BQPGAP_ADDRESS(name) name##_,
    static constexpr Lapack table{BQPGAP_LAPACK_ROUTINES(BQPGAP_ADDRESS)};
    return table;
}

}  // namespace bqpgap
