// Saved searches as plain Python data, for a checkpoint's file and for a cluster's tasks.
#pragma once

#include "bindings.hpp"
#include "tree/checkpoint.hpp"

namespace bqpgap::python {

py::dict to_dict(const SavedSearch& search);
SavedSearch from_dict(const py::dict& data);

void bind_checkpoint(py::module_ module);

}  // namespace bqpgap::python
