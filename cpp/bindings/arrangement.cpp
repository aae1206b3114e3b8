#include "bindings.hpp"

namespace bqpgap::python {

void bind_arrangement(py::module_ /*module*/) {}

}  // namespace bqpgap::python
