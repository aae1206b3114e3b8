#pragma once

#include <functional>

#include "bqpgap/control.hpp"

namespace bqpgap {

/// Calls `work(worker)` for each worker below `workers` at once, and waits for them all.
///
/// The calling thread is worker 0, and keeps the monitor of `control` going while it waits. If a
/// worker throws, `control` is interrupted and the exception is thrown again here.
void run_parallel(Control& control, int workers, const std::function<void(int)>& work);

}  // namespace bqpgap
