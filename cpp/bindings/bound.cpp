#include "bindings.hpp"

namespace bqpgap::python {

void bind_bound(py::module_ /*module*/) {}

}  // namespace bqpgap::python
