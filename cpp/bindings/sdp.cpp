#include "bindings.hpp"

namespace bqpgap::python {

void bind_sdp(py::module_ /*module*/) {}

}  // namespace bqpgap::python
