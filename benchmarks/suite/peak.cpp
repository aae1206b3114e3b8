// Prints what this core could do in a second if nothing ever left its registers: table entries, and
// then multiply-adds on floats. An entry is min(a + p, b + q) on bytes: two additions and a
// comparison.
#include <algorithm>
#include <chrono>
#include <cstdio>

#if defined(__AVX512BW__)
constexpr int width = 64;
#elif defined(__AVX2__)
constexpr int width = 32;
#else
constexpr int width = 16;
#endif
using Bytes = unsigned char __attribute__((vector_size(width)));
using Floats = float __attribute__((vector_size(width)));

// Enough independent chains to hide the latency, and few enough for sixteen registers.
constexpr int chains = 12;
constexpr int rounds = 1 << 20;

volatile unsigned char unknown = 1;

template <class Vector, class Lane, class Step>
double lanes_a_second(Step step) {
    constexpr int lanes = width / sizeof(Lane);
    Vector table[chains];
    for (Vector& entries : table) entries = Vector{} + Lane(unknown);
    const Vector p = Vector{} + Lane(unknown), q = Vector{} + Lane(unknown);
    double best = 0;
    for (int repeat = 0; repeat < 20; ++repeat) {
        const auto start = std::chrono::steady_clock::now();
        for (int round = 0; round < rounds; ++round)
#pragma GCC unroll 12
            for (Vector& entries : table) entries = step(entries, p, q);
        for (const Vector& entries : table)
            for (int lane = 0; lane < lanes; ++lane) unknown = entries[lane] != 0;
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
        best = std::max(best, double{lanes} * chains * rounds / spent.count());
    }
    return best;
}

int main() {
    const double entries = lanes_a_second<Bytes, unsigned char>([](Bytes x, Bytes p, Bytes q) {
        const Bytes a = x + p, b = x + q;
        return a < b ? a : b;
    });
    const double products =
        lanes_a_second<Floats, float>([](Floats x, Floats p, Floats q) { return x * p + q; });
    std::printf("%.0f %.0f\n", entries, products);
}
