#include "bindings.hpp"

namespace bqpgap::python {

void bind_geometry(py::module_ /*module*/) {}

}  // namespace bqpgap::python
