// The one list of engines.
#include "engines/engine.hpp"
#include "engines/flow/flow_engine.hpp"

namespace bqpgap {

const std::vector<EngineKind>& engine_kinds() {
    static const std::vector<EngineKind> kinds = {
        {"flow", flow::make_engine},
    };
    return kinds;
}

}  // namespace bqpgap
