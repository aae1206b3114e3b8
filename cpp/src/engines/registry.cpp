// The one list of engines.
#include "engines/engine.hpp"

namespace bqpgap {

const std::vector<EngineKind>& engine_kinds() {
    static const std::vector<EngineKind> kinds = {};
    return kinds;
}

}  // namespace bqpgap
