// The tuning values of the tree. None of them affects what is proven. Costs are nominal
// nanoseconds.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace bqpgap::tree::tuning {

// --- The choice of engine

/// No engine is called with less: a call costs about this. From 1e5 to 1e7.
constexpr double least_budget = 1e6;
/// At the root, each turn gives an engine this many times what it has had. From 1 to 7.
constexpr double turn_growth = 3;
/// What an engine gets at the root, over what the one with the best bound gets. From 1/32 to 1/2.
constexpr double rival_share = 0.125;
/// The same beside a favourite, which then loses a few per cent at most. From 1/200 to 1/16.
constexpr double outsider_share = 1.0 / 64;
/// An engine that foresees the end gets its way once that is no more than this many times what has
/// been spent, which bounds the loss by either choice. From 2 to 16.
constexpr double forecast_credit = 6;
/// About a day. From 1e13 to 1e16.
constexpr double endless_forecast = 1e14;
/// An engine that returns this small a part of its budget has nothing more to try. From 0.05 to
/// 0.5.
constexpr double idle_share = 0.1;
/// Below the root, the share of the work that may go to engines that then fail to close their node.
/// From 0.01 to 0.2.
constexpr double trial_share = 0.04;
/// Such a trial gets between these multiples of the mean cost of a node. From 1 to 4, and 4 to 30.
constexpr double least_trial_nodes = 2;
constexpr double trial_nodes = 8;
/// Past this, no engine is going to offer a branch, and the tree chooses one.
constexpr double hopeless_budget = 1e18;

// --- The tree

/// A run is taken to last up to this many times what it has cost, and at least `least_horizon`.
/// Work on bounds alone then stays a few per cent of a run that ends. From 4 to 64, and 1e7 to
/// 1e10.
constexpr double horizon_factor = 16;
constexpr double least_horizon = 1e8;
/// The cost between two forecasts, for each open node that they add up. From 1e3 to 1e5.
constexpr double forecast_interval = 2e4;
/// What the open nodes may take. From 16 MiB up.
constexpr std::size_t open_node_bytes = std::size_t{256} << 20;
/// A bundle falls into so many. With fewer, more bundles are bounded, and with more, the warm
/// starts come from further up. From 2 to 64.
constexpr int bundle_branches = 8;

// --- Ties

/// Points this close to the best one, relatively, may be left unsettled. From 1e-12 to 1e-8.
constexpr double near_tie = 1e-10;
/// What settling them may cost: so much, and so many times all other work. From 1e8 to 1e10, and 1
/// to 10.
constexpr double tie_budget = 5e8;
constexpr double tie_work_ratio = 3;

// --- Parts and the first relaxation

/// A smaller part is solved before a second thread would have started. From 20 to 100.
constexpr int least_parallel_size = 40;
/// From this size on, an engine may precede presolve, with this budget for each term. From 1,000 to
/// 20,000, and from 50 to 200.
constexpr int least_size_before_presolve = 2000;
constexpr double budget_before_presolve = 100;
/// Open parts take turns. The first lasts this long, and each later one `turn_growth` times all
/// before it. From 1e7 to 1e9.
constexpr double first_turn = 2e8;
/// Up to this size, or above this mean degree, the SDP is cheap or wanted, and is solved first.
/// From 200 to 1,000, and from 8 to 20.
constexpr int most_size_for_early_sdp = 400;
constexpr double most_degree_for_late_sdp = 12;
/// Otherwise it gets this at first, and then a share of each turn. From 1e6 to 1e8, and 0.1 to 1.
constexpr double first_sdp_budget = 2e7;
constexpr double sdp_share = 0.3;
/// Its share once it cannot raise the bound. From 0.005 to 0.05.
constexpr double passed_sdp_share = 0.02;
/// From this size on, tabu search comes before an early SDP too. From 500 to 2,000.
constexpr int least_size_for_early_tabu = 1000;
/// The first point: a rounding for every so many variables, up to a limit, and tabu moves for each
/// variable after each. From 8 to 64, from 1 to 32, and from 5 to 50.
constexpr int variables_per_rounding = 16;
constexpr int most_roundings = 8;
constexpr int moves_per_variable = 15;

// --- The search for better points

/// Tabu search does for a smaller part, and a larger would take too much memory. From 30 to 100,
/// and from 1e6 to 1e7.
constexpr int least_annealed_size = 50;
constexpr int most_annealed_size = 2'000'000;
/// The tree pauses for it after this much, or this share of its cost so far. From 1e7 to 1e8, and
/// from 0.1 to 0.5.
constexpr double least_slice = 3e7;
constexpr double slice_share = 0.25;
/// What it gets, over what the tree gets. From 0.01 to 0.05, and from 0.5 to 4.
constexpr double least_point_share = 0.025;
constexpr double most_point_share = 1.5;
/// The larger share grows until the tree has cost this much, so that a quick proof which was not in
/// sight loses little. From 2e9 to 2e10.
constexpr double point_ramp = 6e9;
/// A proof is in sight if an engine foresees it at this many times the cost so far, or if the bound
/// is on course to close the gap in this many doublings of the cost. From 16 to 256, and 3 to 8.
constexpr double forecast_sight = 64;
constexpr double doublings_in_sight = 4;
/// The point may improve until the search has cost this many times what its last gain did. From 8
/// to 64.
constexpr double point_patience = 16;
/// With a gap of this many typical fields, which no tree closes, it may until the search has cost
/// this much. From 15 to 50, and from 1e10 to 1e11.
constexpr double wide_gap = 30;
constexpr double wide_gap_patience = 6e10;

// --- Rows as penalties

/// The first weight, over the most that a flip changes f, and its growth while a point that breaks
/// a row is the best. The least weight that is enough gives the smallest search, and most that are
/// too small fail at once. From 1/32 to 1/2, and from 1.2 to 4.
constexpr double first_penalty = 0.125;
constexpr double penalty_growth = 1.5;
/// The tabu moves that test a weight or mend a point, and what it costs to set up a term. From 1e4
/// to 1e6, and from 100 to 1,000.
constexpr int most_penalty_moves = 100'000;
constexpr double penalty_cost_per_term = 300;
/// The tree with the rows gets this much before the penalised form gets any. From 1e6 to 1e8.
constexpr double rows_head_start = 2e7;
/// From then on, the form with the lower bound gets this share of the other's work. From 1/16 to
/// 1/2.
constexpr double weaker_form_share = 0.125;
/// The bounds of several equalities start weak and end strong, so up to this size their head start
/// is longer by this times n^2. From 200 to 800, and from 5e3 to 1e5.
constexpr int most_size_for_head_start = 400;
constexpr double lifted_head_start = 1.5e4;
/// That size is doubled above this mean degree, which is too much for the sparse engines. From 12
/// to 50.
constexpr double head_start_degree = 24;
/// The Lagrangian of m inequalities costs about m^3, and no budget pauses it. So `sdp_bound` leaves
/// out the rows if there are more inequalities than this. From 50 to 300.
constexpr int most_early_inequalities = 100;
/// And if it would cost more than this. From 3e7 to 1e9.
constexpr double most_early_lagrangian = 1e8;
/// With several equalities it converges slowly, to a bound that the engines soon pass, so it gets
/// only this. From 3e7 to 1e9.
constexpr double stiff_sdp_budget = 1e8;

// --- Rows hidden in a QUBO

/// The tabu moves for each variable that look for a point on them. From 2 to 20.
constexpr std::int64_t witness_moves = 5;
/// Only up to this size are the engines for rows likely to do better. From 400 to 800.
constexpr int most_recovered_size = 600;
/// The shares of the penalties that are taken out in turn to show that the rows hold. The more is
/// taken, the smaller the search, until a point off the rows wins. From 0.25 to 0.95.
constexpr std::array<double, 3> dropped_penalties = {0.875, 0.75, 0.5};
/// What that search may cost: this times n^3, up to a limit. From 30 to 300, and from 2e8 to 2e9.
constexpr double off_row_budget = 100;
constexpr double longest_off_row_search = 5e8;

}  // namespace bqpgap::tree::tuning
