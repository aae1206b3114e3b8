#include "engines/flow/roof_dual.hpp"

#include "engines/flow/implications.hpp"
#include "engines/flow/max_flow.hpp"
#include "runtime/assert.hpp"

namespace bqpgap::flow {
namespace {

template <class Capacity>
class RoofDualIn final : public RoofDual {
public:
    RoofDualIn(const Problem& problem, const Switching& switching, const Survey& survey,
               bool doubled, double budget, Control& control)
        : switching_(switching),
          unit_(std::is_same_v<Capacity, Exact> ? 1 : survey.digits.unit()),
          doubled_(doubled),
          network_(problem, switching, survey, unit_, doubled),
          flow_(network_),
          bound_(survey.least) {
        const Exact supplied = supply();
        complete_ = flow_.run([&] { return cost() > budget || control.should_stop(); });
        bound_.add(supplied - supply(), doubled ? 1 : 2);
    }

    bool is_complete() const override { return complete_; }
    double bound() const override { return bound_.lower(); }

    Point persistencies() const override {
        BQPGAP_ASSERT(complete_);
        Point by_position(switching_.signs.size());
        if (doubled_)
            by_position = autarky(read_implications(
                network_, [](const Capacity& price) { return is_positive(price); }));
        else
            for (int p = 0; p < network_.size(); ++p) by_position[p] = flow_.is_reached(p) ? 1 : -1;
        Point values = switching_.signs;
        for (std::size_t i = 0; i < values.size(); ++i)
            values[i] = static_cast<std::int8_t>(values[i] * by_position[switching_.positions[i]]);
        return values;
    }

    std::optional<std::vector<Relation>> relations_below(double cutoff) const override {
        if (cutoff <= bound()) return std::nullopt;
        if (!doubled_ || cutoff == infinity) return std::vector<Relation>();
        const double gap = (Exact(cutoff) - bound_).upper();
        const Implications implications = read_implications(
            network_, [&](const Capacity& price) { return at_most(price, unit_) >= gap; });
        if (implications.facts.empty() && implications.consequences.empty())
            return std::vector<Relation>();
        auto relations = entailed_relations(implications);
        if (relations) renumber(*relations);
        return relations;
    }

    double cost() const override {
        return tuning::element_cost * static_cast<double>(network_.size() + network_.arcs.size()) +
               tuning::step_cost * static_cast<double>(flow_.steps());
    }

private:
    /// The residual capacity out of the source.
    Exact supply() const {
        Exact total;
        for (const Capacity& excess : network_.excess)
            if (is_positive(excess)) add_units(total, excess, unit_);
        return total;
    }

    /// From the switched variables in the network's order to the problem's own.
    void renumber(std::vector<Relation>& relations) const {
        const int n = static_cast<int>(switching_.signs.size());
        std::vector<Literal> at(n + 1, {n, 1});
        for (int i = 0; i < n; ++i) at[switching_.positions[i]] = {i, switching_.signs[i]};
        for (Relation& relation : relations) {
            const Literal a = at[relation.i], b = at[relation.j];
            relation = {a.index, b.index, relation.sign * a.sign * b.sign};
        }
    }

    const Switching& switching_;
    double unit_;
    bool doubled_;
    Network<Capacity> network_;
    MaxFlow<Capacity> flow_;
    Exact bound_;
    bool complete_ = false;
};

}  // namespace

double network_size(const Problem& problem, bool doubled) {
    return (doubled ? 2 : 1) * (problem.size() + static_cast<double>(problem.nonzeros()));
}

std::unique_ptr<RoofDual> roof_dual(const Problem& problem, const Switching& switching,
                                    bool for_relations, double budget, Control& control) {
    const Survey survey(problem, switching);
    const bool doubled = for_relations || !survey.balanced;
    const auto in = [&]<class Capacity>(const Capacity&) -> std::unique_ptr<RoofDual> {
        return std::make_unique<RoofDualIn<Capacity>>(problem, switching, survey, doubled, budget,
                                                      control);
    };
    if (survey.digits.fit<std::int32_t>()) return in(std::int32_t());
    if (survey.digits.fit<std::int64_t>()) return in(std::int64_t());
    if (survey.digits.fit<Int128>()) return in(Int128());
    return in(Exact());
}

}  // namespace bqpgap::flow
