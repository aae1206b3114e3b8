// The one list of engines.
#include "engines/cycles/cycle_engine.hpp"
#include "engines/elimination/elimination_engine.hpp"
#include "engines/engine.hpp"
#include "engines/flow/flow_engine.hpp"
#include "engines/lifted/lifted_engine.hpp"
#include "engines/linear/linear_engine.hpp"
#include "engines/triangular/clique_engine.hpp"
#include "engines/triangular/engine.hpp"

namespace bqpgap {

const std::vector<EngineKind>& engine_kinds() {
    static const std::vector<EngineKind> kinds = {
        {"flow", flow::make_engine, true},
        {"elimination", elimination::make_engine},
        {"cycles", cycles::make_engine},
        {"linear", linear::make_engine},
        triangular::kind(),
        lifted::kind(),
        {"cliques", triangular::make_clique_engine},
    };
    return kinds;
}

}  // namespace bqpgap
