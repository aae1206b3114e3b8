// Hears SIGTERM during a call. Python's `signal` cannot serve: it does not see a handler that was
// set from C, and would replace it.
#pragma once

namespace bqpgap::python {

/// Sets our handler, unless the signal has another or is ignored. Returns whether it did.
bool catch_sigterm();
/// Puts the default back if the handler is ours. Returns whether it was.
bool release_sigterm();
/// Whether the signal has come, and this is the thread that set the handler.
bool sigterm_arrived();
void forget_sigterm();

}  // namespace bqpgap::python
