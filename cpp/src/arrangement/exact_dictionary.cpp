#include <algorithm>
#include <vector>

#include "arrangement/exact.hpp"
#include "arrangement/exact_table.hpp"

namespace bqpgap::arrangement {

class ExactDictionary::Minors {
public:
    Minors(const ExactTable& root, StopPoller& poller) : root_(root), poller_(poller) {}

    void follow(std::span<const Pivot> path) {
        const auto shared = std::ranges::mismatch(path, path_).in1 - path.begin();
        path_.assign(path.begin(), path.end());
        if (layers_.size() < path.size()) layers_.resize(path.size());
        for (auto k = shared; k < layers_.size(); ++k) ++layers_[k].version;
    }

    const Integer& numerator(int row, int column) { return numerator(path_.size(), row, column); }
    const Integer& denominator() { return denominator(path_.size()); }
    void spend_on(const Integer& typical) { poller_.spend(cost(typical)); }

private:
    struct Memo {
        Integer value;
        std::uint64_t version = 0;
    };
    /// The entries after one pivot. Those of an older version belong to another path.
    struct Layer {
        std::vector<Memo> memos;
        std::uint64_t version = 0;
    };

    const Integer& denominator(std::size_t depth) {
        if (depth == 0) return root_.denominator;
        return numerator(depth - 1, path_[depth - 1].row, path_[depth - 1].column);
    }

    const Integer& numerator(std::size_t depth, int row, int column) {
        if (depth == 0) return root_.rows[row][column];
        const std::size_t above = depth - 1;
        const Pivot at = path_[above];
        if (column == at.column) return numerator(above, row, column);
        Layer& layer = layers_[above];
        const std::size_t width = root_.rows[row].size();
        layer.memos.resize(root_.rows.size() * width);
        Memo& memo = layer.memos[row * width + column];
        if (memo.version != layer.version) {
            memo.value =
                eliminate(numerator(above, row, column), numerator(above, at.row, column),
                          numerator(above, row, at.column), denominator(depth), denominator(above));
            memo.version = layer.version;
            spend_on(denominator(depth));
        }
        return memo.value;
    }

    const ExactTable& root_;
    StopPoller& poller_;
    std::vector<Pivot> path_;
    std::vector<Layer> layers_;
};

ExactDictionary::ExactDictionary(const ExactTable& root, StopPoller& poller)
    : minors_(std::make_unique<Minors>(root, poller)) {}

ExactDictionary::~ExactDictionary() = default;

void ExactDictionary::follow(std::span<const Pivot> path) { minors_->follow(path); }

Ball ExactDictionary::entry(int row, int column) {
    return quotient(minors_->numerator(row, column), minors_->denominator());
}

int ExactDictionary::compare_roots(int first, int second, int column) {
    const Integer& first_slope = minors_->numerator(first, column);
    const Integer& second_slope = minors_->numerator(second, column);
    minors_->spend_on(first_slope);
    const Integer difference =
        minors_->numerator(second, 0) * first_slope - minors_->numerator(first, 0) * second_slope;
    return difference.sign() * first_slope.sign() * second_slope.sign();
}

}  // namespace bqpgap::arrangement
