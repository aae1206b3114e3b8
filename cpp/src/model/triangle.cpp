#include "model/triangle.hpp"

#include <algorithm>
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

void Clique::normalise() {
    std::sort(literals.begin(), literals.begin() + std::min<int>(size, most_size));
    const int flip = literals[0] & 1;
    for (int k = 0; k < size; ++k) literals[k] = std::int16_t(literals[k] ^ flip);
}

void Multipliers::add(const Clique& clique) {
    if (clique.size > 3) return cliques.push_back(clique);
    Triangle& triangle = triangles.emplace_back();
    for (int k = 0; k < 3; ++k) {
        triangle.variables[k] = std::int16_t(clique.literals[k] / 2);
        triangle.signs[k] = clique.literals[k] % 2 == 0 ? 1 : -1;
    }
    triangle.multiplier = clique.multiplier;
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
    for (const Clique& clique : cliques) {
        const double half = 0.5 * unit * clique.multiplier;
        clique.for_each_pair([&](int i, int j, float sign) { C(j, i) = C(i, j) -= sign * half; });
        total += half * (clique.size - 1);
    }
    return total;
}

}  // namespace bqpgap
