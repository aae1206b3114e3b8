#include "linalg/tridiagonal.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>
#include <utility>

#include "linalg/lapack.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

constexpr int first_checkpoint = 16;
int next_checkpoint(int steps) { return steps + steps / 2; }

bool is_above(const Tridiagonal& T, double shift) {
    double pivot = T.diagonal[0] - shift;
    for (std::size_t i = 1; i < T.diagonal.size() && pivot > 0; ++i)
        pivot = T.diagonal[i] - shift - T.beside[i - 1] * (T.beside[i - 1] / pivot);
    return pivot > 0;
}

double inner(const std::vector<double>& x, const std::vector<double>& y) {
    return std::transform_reduce(x.begin(), x.end(), y.begin(), 0.0);
}

double normalize(std::vector<double>& x) {
    const double norm = std::sqrt(inner(x, x));
    if (norm > 0)
        for (double& value : x) value *= 1 / norm;
    return norm;
}

}  // namespace

// By bisection, from an interval that Gershgorin's discs give.
double Tridiagonal::lowest() const {
    double high = std::ranges::min(diagonal), low = high;
    for (const double value : beside) low = std::min(low, high - 2 * std::abs(value));
    for (int bit = 0; bit < std::numeric_limits<double>::digits; ++bit) {
        const double middle = (low + high) / 2;
        (is_above(*this, middle) ? low : high) = middle;
    }
    return low;
}

Tridiagonal tridiagonalize(Matrix A) {
    constexpr int panel = 32;
    const int n = A.rows(), work_size = panel * n;
    Tridiagonal T{std::vector<double>(n), std::vector<double>(n)};
    std::vector<double> reflectors(n), work(work_size);
    int info = 0;
    lapack().dsytrd("L", &n, A.data(), &n, T.diagonal.data(), T.beside.data(), reflectors.data(),
                    work.data(), &work_size, &info);
    return T;
}

Lanczos::Lanczos(SymmetricProduct product, std::vector<double> start)
    : product_(std::move(product)),
      previous_(start.size()),
      current_(std::move(start)),
      next_(current_.size()) {
    normalize(current_);
}

bool Lanczos::step() {
    product_(current_.data(), next_.data());
    const double before = form_.beside.empty() ? 0 : form_.beside.back();
    const double along = inner(next_, current_);
    for (std::size_t i = 0; i < next_.size(); ++i)
        next_[i] -= along * current_[i] + before * previous_[i];
    const double after = normalize(next_);
    form_.diagonal.push_back(along);
    form_.beside.push_back(after);
    previous_.swap(current_);
    current_.swap(next_);
    return after > accumulated_roundoff(next_.size()) * (std::abs(along) + before);
}

std::vector<double> random_direction(std::size_t n) {
    std::vector<double> start(n);
    std::minstd_rand random;
    for (double& value : start) value = static_cast<double>(random()) / random.max() - 0.5;
    return start;
}

int lanczos_checkpoint(double steps) {
    int checkpoint = next_checkpoint(first_checkpoint);
    while (next_checkpoint(checkpoint) <= steps) checkpoint = next_checkpoint(checkpoint);
    return checkpoint;
}

// The error is guessed from the fall of the estimate over the last third of the steps.
Estimate lanczos_lowest(int n, const SymmetricProduct& product, double tolerance, int step_limit,
                        Control& control) {
    Lanczos lanczos(product, random_direction(n));

    double earlier = infinity;
    for (int steps = 1, checkpoint = first_checkpoint;; ++steps) {
        const bool last = !lanczos.step() || steps >= step_limit || control.should_stop();
        if (!last && steps < checkpoint) continue;
        const double value = lanczos.form().lowest();
        const double error = std::min(std::abs(earlier - value), lanczos.form().beside.back());
        if (last || error <= tolerance) return {value, error};
        earlier = value;
        checkpoint = next_checkpoint(checkpoint);
    }
}

}  // namespace bqpgap
