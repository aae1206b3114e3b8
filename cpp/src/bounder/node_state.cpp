#include "bounder/node_state.hpp"

#include <bit>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace bqpgap {
namespace {

/// Raise it whenever the bytes change their meaning.
constexpr std::uint32_t layout_version = 1;

/// It guards against mistakes, not against forgery.
class Hash {
public:
    void add(std::uint64_t word) {
        constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
        value_ = (std::rotl(value_, 27) ^ word) * golden_ratio;
        value_ ^= value_ >> 32;
    }
    /// Adding 0 turns -0 into 0.
    void add_real(double value) { add(std::bit_cast<std::uint64_t>(value + 0.0)); }
    std::uint64_t value() const { return value_; }

private:
    std::uint64_t value_ = 1;
};

std::uint64_t checksum(std::string_view bytes) {
    Hash hash;
    for (const char byte : bytes) hash.add(static_cast<unsigned char>(byte));
    return hash.value();
}

void require(bool sound) {
    if (!sound) throw std::invalid_argument("the stored node is damaged");
}

/// Member by member, since the padding between them holds no defined bytes.
void transfer_triangle(auto& stream, auto& triangle) {
    stream(triangle.variables);
    stream(triangle.signs);
    stream(triangle.multiplier);
}

struct Writer {
    std::string bytes;

    template <class T>
    void operator()(const T& value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
    template <class T>
    void operator()(const std::vector<T>& values) {
        (*this)(std::uint64_t{values.size()});
        for (const T& value : values) (*this)(value);
    }
    void operator()(const Triangle& triangle) { transfer_triangle(*this, triangle); }
};

struct Reader {
    std::string_view bytes;

    template <class T>
    void operator()(T& value) {
        require(bytes.size() >= sizeof value);
        std::memcpy(&value, bytes.data(), sizeof value);
        bytes.remove_prefix(sizeof value);
    }
    template <class T>
    void operator()(std::vector<T>& values) {
        std::uint64_t size = 0;
        (*this)(size);
        require(size <= bytes.size());
        values.resize(size);
        for (T& value : values) (*this)(value);
    }
    void operator()(Triangle& triangle) { transfer_triangle(*this, triangle); }
};

/// The layout, for reading and writing alike.
void transfer(auto& stream, auto& state, auto& dual) {
    const auto each = [&](auto&... fields) { (stream(fields), ...); };
    each(state.problem, state.fixed, state.forced, state.bound, state.guess, state.multipliers);
    each(state.start.weight, dual.order, dual.rank, dual.rows, dual.triangles, dual.unit);
}

}  // namespace

std::uint64_t fingerprint(const Problem& problem) {
    Hash hash;
    hash.add_real(problem.constant());
    hash.add_real(problem.uncertainty());
    for (int i = 0; i < problem.size(); ++i) {
        hash.add_real(problem.linear()[i]);
        hash.add(problem.neighbours(i).size());
        for (const int j : problem.neighbours(i)) hash.add(j);
        for (const double coupling : problem.couplings(i)) hash.add_real(coupling);
    }
    for (const auto& [a, b, equality, tolerance] : problem.constraints()) {
        for (const double value : a) hash.add_real(value);
        for (const double value : {b, equality ? 1.0 : 0.0, tolerance}) hash.add_real(value);
    }
    for (const auto& [function, equality, tolerance] : problem.quadratic_constraints()) {
        hash.add(fingerprint(function));
        for (const double value : {equality ? 1.0 : 0.0, tolerance}) hash.add_real(value);
    }
    return hash.value();
}

std::string save_state(const NodeState& state) {
    Writer write;
    write(layout_version);
    const TriangleDual::State dual = state.start.dual.state();
    transfer(write, state, dual);
    write(checksum(write.bytes));
    return std::move(write.bytes);
}

std::shared_ptr<const NodeState> load_state(std::string_view bytes) {
    Reader read{bytes};
    std::uint32_t version = 0;
    read(version);
    if (version != layout_version)
        throw std::invalid_argument("the node was stored by a version with another layout");
    NodeState state;
    TriangleDual::State dual{};
    transfer(read, state, dual);
    std::uint64_t stored = 0;
    read(stored);
    require(read.bytes.empty() &&
            stored == checksum(bytes.substr(0, bytes.size() - sizeof stored)));
    state.start.dual = TriangleDual(dual);
    return std::make_shared<const NodeState>(std::move(state));
}

}  // namespace bqpgap
