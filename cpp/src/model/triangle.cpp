#include "model/triangle.hpp"

#include <utility>

namespace bqpgap {

void Triangle::normalise() {
    for (const int k : {0, 1, 0}) {
        if (variables[k] <= variables[k + 1]) continue;
        std::swap(variables[k], variables[k + 1]);
        std::swap(signs[k], signs[k + 1]);
    }
    for (auto& sign : signs) sign = static_cast<std::int8_t>(sign * signs[2]);
}

double Multipliers::subtract_slacks(Matrix& C) const {
    double total = 0;
    for (const auto& [variables, signs, multiplier] : triangles) {
        for (const auto& [a, b] : {std::pair{0, 1}, {0, 2}, {1, 2}}) {
            const int i = variables[a], j = variables[b];
            C(j, i) = C(i, j) -= 0.5 * signs[a] * signs[b] * unit * multiplier;
        }
        total += unit * multiplier;
    }
    return total;
}

}  // namespace bqpgap
