// The cells of an arrangement, from C.
#include "bqpgap/arrangement.hpp"
#include "c_api/boundary.hpp"

using namespace bqpgap;
using namespace bqpgap::c_api;

bqpgap_error bqpgap_for_each_cell(int planes, int dimension, const double* A, const double* b,
                                  bqpgap_cell_visitor visit, void* data) {
    return guarded([&] {
        if (planes < 0 || dimension < 0)
            throw std::invalid_argument("planes and dimension must be 0 or more");
        if (planes > 0 && dimension > 0) required(A, "A");
        required(visit, "visit");
        Matrix normals(planes, dimension);
        for (int i = 0; i < planes; ++i)
            for (int j = 0; j < dimension; ++j) normals(i, j) = *A++;
        const auto offsets = b != nullptr ? copied(b, planes, "b") : std::vector<double>(planes);
        Control control;
        for_each_cell(normals, offsets, control, [&](std::span<const std::int8_t> signs) {
            return visit(signs.data(), data) != 0;
        });
    });
}
