#include "presolve/steps.hpp"

namespace bqpgap {

void Merge::undo(Point& y) const {
    if (keeps_anchor)
        y[vertex] = static_cast<std::int8_t>(sign * y[anchor]);
    else
        y[anchor] = static_cast<std::int8_t>(sign * y[vertex]);
}

void Merge::apply(Point& y) const {
    if (y[vertex] == sign * y[anchor]) return;
    if (y[vertex] * y[partner] == partner_sign) y[partner] *= -1;
    y[vertex] *= -1;
}

void Star::undo(Point& y) const {
    const auto [a, b, c] = neighbours;
    y[vertex] = static_cast<std::int8_t>(y[a] * best[y[a] == y[b]][y[a] == y[c]]);
}

void Split::undo(Point& y) const {
    if (y[copy] == y[vertex]) return;
    for (const int member : members) y[member] *= -1;
}

void postsolve(const std::vector<Step>& steps, Point& y) {
    for (auto step = steps.rbegin(); step != steps.rend(); ++step)
        std::visit([&](const auto& rule) { rule.undo(y); }, *step);
}

void replay(const std::vector<Step>& steps, Point& y) {
    for (const Step& step : steps) std::visit([&](const auto& rule) { rule.apply(y); }, step);
}

}  // namespace bqpgap
