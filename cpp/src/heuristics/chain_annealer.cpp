#include "heuristics/chain_annealer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "heuristics/tuning.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap {
namespace {

/// About the size of the change in f from one flip at a random point, or 1 if f is constant.
double typical_rise(const Problem& problem) {
    double total = 0;
    for (int i = 0; i < problem.size(); ++i) {
        double squares = problem.linear()[i] * problem.linear()[i];
        for (const double coupling : problem.couplings(i)) squares += coupling * coupling;
        total += 4 * std::sqrt(squares);
    }
    return total > 0 && total < infinity ? total / problem.size() : 1;
}

}  // namespace

bool ChainAnnealer::suits(const Problem& problem) {
    const int n = problem.size();
    double coefficients = n * double(problem.constraints().size());
    for (const QuadraticConstraint& row : problem.quadratic_constraints())
        coefficients += n + double(row.function.nonzeros());
    return n > 0 && n <= heuristics::tuning::most_chain_variables &&
           coefficients <= heuristics::tuning::most_chain_coefficients;
}

ChainAnnealer::ChainAnnealer(const Problem& problem, std::uint64_t seed)
    : problem_(problem),
      couplings_(problem.size(), problem.size()),
      rows_(problem),
      typical_rise_(typical_rise(problem)),
      random_(seed),
      exponentials_(1024) {
    for (int i = 0; i < problem.size(); ++i)
        for (int k = 0; const int j : problem.neighbours(i))
            couplings_(j, i) = problem.couplings(i)[k++];
    for (std::size_t k = 0; k < exponentials_.size(); ++k)
        exponentials_[k] = -std::log((double(k) + 0.5) / double(exponentials_.size()));
}

std::optional<Point> ChainAnnealer::run(Point start, double warmth, double budget,
                                        Control& control) {
    namespace tuning = heuristics::tuning;
    begin(std::move(start));
    const double hottest = warmth * tuning::hottest * typical_rise_;
    temperature_ = hottest;
    std::optional<Point> best;
    double best_value = infinity;
    const int batch = std::max(tuning::chains_per_batch, rows_.row_count() / 16);
    StopPoller poller(control);
    for (double polled = 0; spent_ < budget;) {
        if (poller.stops_after(std::int64_t(spent_ - std::exchange(polled, spent_)))) break;
        const double acceptance =
            warmth * tuning::first_acceptance * std::pow(tuning::acceptance_fall, spent_ / budget);
        for (int k = 0; k < batch; ++k) {
            if (value_ < best_value && rows_.is_feasible()) {
                best = x_;
                best_value = value_;
            }
            move(acceptance);
        }
        rows_.adapt_weights();
        // Or it would rise with the weights, and the rows would never come to hold.
        temperature_ = std::min(temperature_, hottest);
        spent_ += 2 * rows_.row_count();
    }
    // The running sums drift, so the problem has the last word.
    return best && problem_.is_feasible(*best) ? best : std::nullopt;
}

void ChainAnnealer::begin(Point start) {
    x_ = std::move(start);
    fields_ = problem_.linear();
    spent_ = 3 * double(rows_.entry_count());
    for (int i = 0; i < problem_.size(); ++i) add_to_fields(i, x_[i]);
    value_ = problem_.evaluate(x_);
    rows_.start(x_, typical_rise_);
}

void ChainAnnealer::move(double acceptance) {
    namespace tuning = heuristics::tuning;
    double rise = extend(below(x_.size())), least = rise;
    std::size_t length = 1;
    for (std::size_t next = 0; next < broken_.size() && chain_.size() < tuning::longest_chain;) {
        const int row = broken_[next++];
        const int i = rows_.is_violated(row) ? choose_mend(row) : -1;
        if (i < 0) continue;
        rise += extend(i);
        if (rise > least) continue;
        least = rise;
        length = chain_.size();
    }
    const bool taken = least <= noise();
    if (least > tuning::drift * problem_.magnitude())
        temperature_ *= 1 + tuning::temperature_step * (acceptance - int(taken));
    settle(taken ? length : 0);
}

double ChainAnnealer::extend(int i) {
    const double rise = objective_rise(i) + rows_.flip(i, -x_[i]);
    x_[i] = static_cast<std::int8_t>(-x_[i]);
    chain_.push_back(i);
    for (const RowState::Entry& entry : rows_.column(i)) {
        if (rows_.is_violated(entry.row)) broken_.push_back(entry.row);
        spent_ += 8 + 2 * (entry.end_coupling - entry.first_coupling);
    }
    spent_ += 50;
    return rise;
}

int ChainAnnealer::choose_mend(int row) {
    const std::vector<int>& places = rows_.places(row);
    int chosen = -1, candidates = 0;
    double least = infinity;
    std::size_t at = below(places.size());
    for (std::size_t seen = 0; seen < places.size(); ++seen) {
        if (++at == places.size()) at = 0;
        const RowState::Entry& entry = rows_.entry(places[at]);
        const int i = entry.variable;
        spent_ += 3;
        if (!rows_.mends(entry, -x_[i]) || std::ranges::find(chain_, i) != chain_.end()) continue;
        const double rise = objective_rise(i) + rows_.rise(i, -x_[i]) - noise();
        spent_ += 15 + 2.5 * double(rows_.column(i).size());
        if (rise < least) {
            least = rise;
            chosen = i;
        }
        if (++candidates == heuristics::tuning::most_mends) break;
    }
    return chosen;
}

double ChainAnnealer::objective_rise(int i) const {
    double field = fields_[i];
    for (const int j : chain_) field += 2 * x_[j] * couplings_(i, j);
    return -4 * x_[i] * field;
}

void ChainAnnealer::settle(std::size_t length) {
    for (; chain_.size() > length; chain_.pop_back()) {
        const int i = chain_.back();
        x_[i] = static_cast<std::int8_t>(-x_[i]);
        rows_.flip(i, x_[i]);
    }
    for (const int i : chain_) {
        value_ += 4 * x_[i] * fields_[i];
        add_to_fields(i, 2 * x_[i]);
    }
    chain_.clear();
    broken_.clear();
}

void ChainAnnealer::add_to_fields(int i, double step) {
    const std::size_t n = fields_.size(), degree = problem_.neighbours(i).size();
    const double* column = couplings_.column(i);
    if (4 * degree < n)
        for (const int j : problem_.neighbours(i)) fields_[j] += step * column[j];
    else
        for (std::size_t j = 0; j < n; ++j) fields_[j] += step * column[j];
    spent_ += 0.3 * double(std::min(n, 4 * degree));
}

}  // namespace bqpgap
