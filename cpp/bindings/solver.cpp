#include "bindings.hpp"

namespace bqpgap::python {

void bind_solver(py::module_ /*module*/) {}

}  // namespace bqpgap::python
