#include "arrangement/perturbation.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <random>

#include "arrangement/dictionary.hpp"
#include "arrangement/tuning.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::arrangement {
namespace {

/// Grids for a plane whose largest entry is 1. The coarsest merges only planes that all but agree,
/// and the finest is still far above the rounding errors of computing that plane.
constexpr double coarsest_grid = 0x1p-10;
constexpr double finest_grid = 0x1p-40;
/// What is this small against the longest row of W is rounding noise.
constexpr double noise = 0x1p-46;
/// Far more than squares lose to underflow, and far less than any value of scaled data.
constexpr double least_length = 0x1p-400;

using Vector = std::vector<double>;

void subtract(Vector& from, double multiple, const Vector& v) {
    for (std::size_t j = 0; j < v.size(); ++j) from[j] -= multiple * v[j];
}

/// An orthonormal basis of what the rows span beyond `negligible`, by Gram-Schmidt with pivoting.
/// Shaking dependent columns would make them independent, and multiply the cells.
std::vector<Vector> row_space(std::vector<Vector> rows, int columns, double negligible,
                              StopPoller& poller) {
    std::vector<Vector> basis;
    while (basis.size() < std::min<std::size_t>(columns, rows.size())) {
        poller.spend(std::ssize(rows) * columns);
        Vector next = *std::ranges::max_element(rows, {}, two_norm);
        for (const Vector& earlier : basis) subtract(next, inner(next, earlier), earlier);
        const double size = two_norm(next);
        if (size <= negligible) break;
        for (double& entry : next) entry /= size;
        for (Vector& row : rows) subtract(row, inner(row, next), next);
        basis.push_back(std::move(next));
    }
    return basis;
}

/// A row of W in a basis, and a bound on the length of what that leaves out.
struct Projection {
    Vector coordinates;
    double residual = 0;
};

Projection project(Vector row, const std::vector<Vector>& basis) {
    Projection projection;
    double terms = two_norm(row);
    for (const Vector& axis : basis) {
        terms += std::abs(projection.coordinates.emplace_back(inner(row, axis)));
        subtract(row, projection.coordinates.back(), axis);
    }
    const double operations = static_cast<double>(basis.size()) + 2;
    projection.residual = two_norm(row) + accumulated_roundoff(operations) * terms + least_length;
    return projection;
}

}  // namespace

PerturbedPlanes perturb_planes(const Matrix& W, std::span<const double> a, double reach,
                               StopPoller& poller) {
    std::vector<Vector> rows(W.rows(), Vector(W.columns()));
    double negligible = least_length;
    for (int i = 0; i < W.rows(); ++i) {
        for (int j = 0; j < W.columns(); ++j) rows[i][j] = W(i, j);
        negligible = std::max(negligible, noise * two_norm(rows[i]));
    }
    const std::vector<Vector> basis = row_space(rows, W.columns(), negligible, poller);
    const int rank = static_cast<int>(basis.size());

    // In the coordinates z / reach, the best point has no entry above 1. Every error bound below
    // is then doubled, which covers the rounding in it, and a basis that is not quite of length 1.
    PerturbedPlanes result;
    std::map<Vector, int> planes;  // The offset, the normal, and last the grid that they are on.
    for (int i = 0; i < W.rows(); ++i) {
        poller.spend(tuning::entry_cost * (W.columns() + 1));
        const double size = two_norm(rows[i]);
        if (size <= negligible) {
            // Taking the row out of W moves every value by at most 3 |W_i| reach.
            result.places.emplace_back();
            result.loss += 2 * 6 * (size + least_length) * reach;
            continue;
        }
        auto [plane, residual] = project(rows[i], basis);
        for (double& entry : plane) entry *= reach;
        plane.insert(plane.begin(), a[i]);
        const double largest =
            *std::ranges::max_element(plane, {}, [](double entry) { return std::abs(entry); });
        // Snapping and shaking move each entry by less than one step of the grid.
        const double error_per_step = 2 * std::abs(largest) * (rank + 1);
        const double room = std::max(size * size, std::abs(a[i]) / 2 - size * reach);
        const double grid =
            binary_scale(std::clamp(room / error_per_step / 2, finest_grid, coarsest_grid));
        const double error = grid * error_per_step + 2 * residual * reach;
        if (error >= room) result.loss += 4 * error;

        for (double& entry : plane) entry = grid * std::round(entry / std::abs(largest) / grid);
        const int orientation = sign_of(*std::ranges::find_if(plane, sign_of));
        for (double& entry : plane) entry *= orientation;
        plane.push_back(grid);
        const auto known = planes.try_emplace(std::move(plane), std::ssize(planes)).first;
        result.places.push_back({known->second, orientation});
    }

    const bool central = std::ranges::none_of(a, sign_of);
    std::mt19937 random;
    const auto shake = [&] { return random() * 0x1p-33 - 0.25; };
    result.normals = Matrix(static_cast<int>(planes.size()), rank);
    result.offsets.resize(planes.size());
    for (const auto& [plane, i] : planes) {
        const double grid = plane.back();
        if (!central) result.offsets[i] = plane[0] + grid * shake();
        for (int j = 0; j < rank; ++j) result.normals(i, j) = plane[j + 1] + grid * shake();
    }
    return result;
}

}  // namespace bqpgap::arrangement
