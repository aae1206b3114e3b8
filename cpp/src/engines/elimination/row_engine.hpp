// Elimination for a problem with short rows: it works on the form of slack_form.hpp.
#pragma once

#include <memory>

#include "engines/elimination/elimination_engine.hpp"

namespace bqpgap::elimination {

std::unique_ptr<Engine> make_row_engine(const Problem& problem, Settings settings);

}  // namespace bqpgap::elimination
