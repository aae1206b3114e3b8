#pragma once

#include <map>
#include <mutex>

#include "bqpgap/control.hpp"

namespace bqpgap {

/// What a solve has still to do, from the forecasts of its parts. Any thread may use it.
class Outlook {
public:
    /// Until the part has a forecast, the whole has none.
    void expect(const void* part) {
        const std::lock_guard lock(mutex_);
        parts_.try_emplace(part);
    }

    void update(const void* part, double left, double spent) {
        const std::lock_guard lock(mutex_);
        parts_[part] = {left, spent};
    }

    /// The work that is left over the work so far, or infinity if that is not known. Times the
    /// seconds so far it is the time left, whatever the machine and the number of threads.
    double ratio() const {
        const std::lock_guard lock(mutex_);
        double left = 0, spent = 0;
        for (const auto& entry : parts_) {
            left += entry.second.left;
            spent += entry.second.spent;
        }
        return left > 0 && spent > 0 ? left / spent : infinity;
    }

private:
    struct Costs {
        double left = infinity;
        double spent = 0;
    };

    mutable std::mutex mutex_;
    std::map<const void*, Costs> parts_;
};

}  // namespace bqpgap
