#include "engines/elimination/row_engine.hpp"

#include <optional>
#include <utility>
#include <vector>

#include "engines/elimination/slack_form.hpp"

namespace bqpgap::elimination {
namespace {

/// The same relations, in a problem that has further variables at the end.
Restriction widened(const Restriction& restriction, int size) {
    std::vector<int> members = restriction.representatives();
    members.back() = size;
    std::vector<Relation> relations;
    for (int i = 0; i < restriction.size(); ++i)
        if (const auto [index, sign] = restriction.literal(i); members[index] != i)
            relations.push_back({i, members[index], sign});
    return Restriction(size).with(relations).value();
}

class RowEngine : public Engine {
public:
    RowEngine(const Problem& problem, const Settings& settings)
        : problem_(problem), settings_(settings) {}

    /// A point has several values of the slack variables, so a listing would repeat it.
    double least_budget(const Job& job) override {
        if (job.target.exhaustive || !set_up()) return infinity;
        return in_form(job, [&](const Job& wide) { return engine_->least_budget(wide); });
    }

    Outcome work(const Job& job, Control& control) override {
        if (job.target.exhaustive || !set_up()) return {.bound = job.bound};
        Outcome outcome =
            in_form(job, [&](const Job& wide) { return engine_->work(wide, control); });
        if (!outcome.branch) return outcome;
        const auto is_slack = [&](int v) { return v >= problem_.size() && v < form_.size(); };
        if (is_slack(outcome.branch->i) || is_slack(outcome.branch->j)) {
            outcome.branch.reset();
            outcome.forecast = infinity;
        } else if (outcome.branch->j == form_.size()) {
            outcome.branch->j = problem_.size();
        }
        return outcome;
    }

private:
    /// False if the engine does not suit the form.
    bool set_up() {
        if (std::exchange(is_set_up_, true)) return engine_ != nullptr;
        if (std::optional<Problem> form = slack_form(problem_)) {
            form_ = std::move(*form);
            engine_ = make_engine_with(form_, settings_);
        }
        return engine_ != nullptr;
    }

    /// Calls `use` with the same job in the variables of the form.
    template <class Use>
    auto in_form(const Job& job, Use use) const -> decltype(use(job)) {
        const Restriction restriction = widened(job.restriction, form_.size());
        const Problem rest = restriction.apply(form_);
        const Target target{job.target.cutoff, [&](const Point& x) {
                                job.target.found(Point(x.begin(), x.begin() + problem_.size()));
                            }};
        return use(Job{restriction, [&]() -> const Problem& { return rest; }, target, job.bound,
                       job.start, job.budget, job.horizon, job.on_bound});
    }

    const Problem& problem_;
    Settings settings_;
    bool is_set_up_ = false;
    Problem form_;
    std::unique_ptr<Engine> engine_;
};

}  // namespace

std::unique_ptr<Engine> make_row_engine(const Problem& problem, Settings settings) {
    // Annealing cannot cross such penalties, and rounded tables would end in ties.
    settings.improves = false;
    settings.rounding_worth = infinity;
    return std::make_unique<RowEngine>(problem, settings);
}

}  // namespace bqpgap::elimination
