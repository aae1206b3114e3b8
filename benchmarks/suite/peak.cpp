// Prints how many table entries a second this core could make if nothing ever left its registers.
// An entry is min(a + p, b + q) on bytes: two additions and a comparison.
#include <algorithm>
#include <chrono>
#include <cstdio>

#if defined(__AVX512BW__)
constexpr int lanes = 64;
#elif defined(__AVX2__)
constexpr int lanes = 32;
#else
constexpr int lanes = 16;
#endif
using Bytes = unsigned char __attribute__((vector_size(lanes)));

// Enough independent chains to hide the latency, and few enough for sixteen registers.
constexpr int chains = 12;
constexpr int rounds = 1 << 20;

volatile unsigned char unknown = 3;

int main() {
    Bytes table[chains];
    for (Bytes& entries : table) entries = Bytes{} + unknown;
    const Bytes p = Bytes{} + unknown, q = Bytes{} + unknown;
    double best = 0;
    for (int repeat = 0; repeat < 20; ++repeat) {
        const auto start = std::chrono::steady_clock::now();
        for (int round = 0; round < rounds; ++round)
#pragma GCC unroll 12
            for (Bytes& entries : table) {
                const Bytes a = entries + p, b = entries + q;
                entries = a < b ? a : b;
            }
        for (const Bytes& entries : table)
            for (int lane = 0; lane < lanes; ++lane) unknown = entries[lane];
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
        best = std::max(best, double{lanes} * chains * rounds / spent.count());
    }
    std::printf("%.0f\n", best);
}
