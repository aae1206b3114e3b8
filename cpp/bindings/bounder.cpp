#include "bindings.hpp"

namespace bqpgap::python {

void bind_bounder(py::module_ /*module*/) {}

}  // namespace bqpgap::python
