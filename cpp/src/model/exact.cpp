#include "model/exact.hpp"

#include <cmath>
#include <numeric>

#include "linalg/rounding.hpp"

namespace bqpgap {

void Exact::grow(std::vector<double>& parts, double term) {
    std::size_t kept = 0;
    for (const double part : parts)
        if (const double error = two_sum(term, part); error != 0) parts[kept++] = error;
    parts.resize(kept);
    if (term != 0) parts.push_back(term);
}

std::vector<double> Exact::expansion() const {
    std::vector<double> parts = rest_;
    grow(parts, low_);
    grow(parts, high_);
    if (parts.empty()) parts.push_back(0);
    return parts;
}

double Exact::distil() const {
    const std::vector<double> parts = expansion();
    return std::accumulate(parts.begin(), parts.end(), 0.0);
}

double Exact::lower() const {
    double below = value();
    if (!std::isfinite(below)) return below;
    below += (*this - below).value();
    while (*this < below) below = round_down(below);
    return below;
}

Exact Exact::times(double factor) const {
    Exact product;
    for_each_part([&](double part) {
        const double rounded = part * factor;
        (product += rounded) += std::fma(part, factor, -rounded);
    });
    return product;
}

Exact nearest_integer(const Exact& number) {
    Exact whole = std::rint(number.value());
    for (double rest = 0; std::abs(rest = (number - whole).value()) > 0.75;)
        whole += std::rint(rest);
    return whole;
}

}  // namespace bqpgap
