#include "model/partial.hpp"

#include <algorithm>
#include <utility>

#include "model/terms.hpp"

namespace bqpgap {

Point complete(Point partial, const Point& rest) {
    auto next = rest.begin();
    for (auto& value : partial)
        if (value == 0) value = *next++;
    return partial;
}

Point free_part(const Point& partial, const Point& x) {
    Point rest;
    for (std::size_t i = 0; i < partial.size(); ++i)
        if (partial[i] == 0) rest.push_back(x[i]);
    return rest;
}

int heaviest_variable(const Problem& problem) {
    std::vector<double> weights;
    for (int i = 0; i < problem.size(); ++i) {
        double weight = problem.linear()[i] * problem.linear()[i];
        for (const double coupling : problem.couplings(i)) weight += coupling * coupling;
        weights.push_back(weight);
    }
    return static_cast<int>(std::ranges::max_element(weights) - weights.begin());
}

Point break_symmetry(const Problem& problem) {
    Point anchor(problem.size());
    const auto is_linear = [n = problem.size()](const Term& term) {
        return term.i < n && term.j == n;
    };
    const bool symmetric = !problem.has_linear() && problem.quadratic_constraints().empty() &&
                           std::ranges::none_of(problem.residuals().terms, is_linear) &&
                           std::ranges::all_of(problem.constraints(), [](const auto& row) {
                               return row.equality && row.b == 0;
                           });
    if (symmetric && problem.size() > 0) anchor[heaviest_variable(problem)] = 1;
    return anchor;
}

Point align(const Point& anchor, Point x) {
    for (std::size_t i = 0; i < anchor.size(); ++i)
        if (anchor[i] * x[i] < 0) return negated(std::move(x));
    return x;
}

Point negated(Point x) {
    for (auto& sign : x) sign = static_cast<std::int8_t>(-sign);
    return x;
}

}  // namespace bqpgap
