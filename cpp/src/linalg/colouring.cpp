#include "linalg/colouring.hpp"

namespace bqpgap {

// Each row takes the first colour that none of its earlier neighbours has.
std::vector<std::vector<int>> colour_classes(const SparseSymmetric& C) {
    std::vector<std::vector<int>> classes;
    std::vector<int> colours(C.order()), barred_for(C.order() + 1, -1);
    for (int i = 0; i < C.order(); ++i) {
        for (const int j : C.neighbours(i))
            if (j < i) barred_for[colours[j]] = i;
        while (barred_for[colours[i]] == i) ++colours[i];
        if (colours[i] == std::ssize(classes)) classes.emplace_back();
        classes[colours[i]].push_back(i);
    }
    return classes;
}

}  // namespace bqpgap
