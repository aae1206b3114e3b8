#include "lp/highs.hpp"

#ifdef BQPGAP_HIGHS
#include <interfaces/highs_c_api.h>
#endif

namespace bqpgap {

const Highs& highs() {
#if defined(BQPGAP_HIGHS) && !defined(HIGHSINT64)
    static constexpr Highs table{
        Highs_create,     Highs_destroy,        Highs_setStringOptionValue,
        Highs_addCols,    Highs_addRows,        Highs_changeColsBoundsBySet,
        Highs_run,        Highs_getModelStatus, Highs_getIntInfoValue,
        Highs_getSolution};
#else
    static constexpr Highs table = [] {
        Highs absent{};
        absent.create = []() -> void* { return nullptr; };
        return absent;
    }();
#endif
    return table;
}

}  // namespace bqpgap
