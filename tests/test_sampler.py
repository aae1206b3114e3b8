"""The dimod sampler, against dimod's own tests and its ExactSolver."""

import unittest

import numpy as np
import pytest

from bqpgap import Problem

dimod = pytest.importorskip("dimod")
pytest.importorskip("dimod.testing")
from bqpgap._solver.solve import TruncatedWarning  # noqa: E402
from bqpgap.sampler import ExactCQMSampler, ExactSampler  # noqa: E402


@dimod.testing.load_sampler_bqm_tests(ExactSampler)
class TestDimodsOwnSamplerTests(unittest.TestCase):
    def test_it_has_the_api_of_a_sampler(self):
        dimod.testing.assert_sampler_api(ExactSampler())


def model(n, vartype):
    bqm = dimod.generators.randint(n, vartype, low=-5, high=5, seed=n)
    return bqm.relabel_variables({0: "z", 1: ("a", 1)})


def states(sampleset):
    return {frozenset(sample.items()) for sample in sampleset.samples()}


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_it_finds_the_low_states_that_exact_solver_lists(vartype):
    bqm = model(10, vartype)
    every = dimod.ExactSolver().sample(bqm)
    lowest = every.first.energy
    best = ExactSampler().sample(bqm)
    assert (len(best), best.first.energy, best.info["status"]) == (1, lowest, "optimal")
    assert best.info["sdp_bound"] <= best.info["bound"] <= lowest
    near = ExactSampler().sample(bqm, within=8)
    assert states(near) == states(every.filter(lambda row: row.energy <= lowest + 8))
    assert near.info["truncated"] is False


def test_it_proves_a_planted_state_far_past_the_sizes_of_exact_solver():
    bqm = dimod.generators.frustrated_loop(40, 20, seed=0)
    planted = bqm.energy(dict.fromkeys(bqm.variables, 1))
    found = ExactSampler().sample(bqm)
    assert (found.first.energy, found.info["status"]) == (planted, "optimal")


def test_a_list_that_is_cut_short_says_so():
    with pytest.warns(TruncatedWarning):
        found = ExactSampler().sample(model(6, "SPIN"), within=1000, limit=5)
    assert (len(found), found.info["truncated"]) == (5, True)


def test_without_time_it_keeps_the_initial_state_and_a_valid_bound():
    bqm = model(12, "SPIN")
    best = dimod.ExactSolver().sample(bqm).first
    found = ExactSampler().sample(bqm, time_limit=0, initial_state=best.sample)
    assert found.info["bound"] <= found.first.energy == best.energy


def test_an_unknown_parameter_warns_and_the_sample_set_can_be_serialised():
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning):
        found = ExactSampler().sample(model(4, "SPIN"), num_reads=10)
    assert dimod.SampleSet.from_serializable(found.to_serializable()).info == found.info


def constrained_model(seed):
    rng, vartype = np.random.default_rng(seed), ["BINARY", "SPIN"][seed % 2]
    cqm = dimod.CQM.from_bqm(model(6, vartype) + 0.5)
    x = [dimod.BQM({label: 1}, {}, 0, vartype) for label in cqm.variables]
    cqm.add_constraint(dimod.quicksum(int(rng.integers(-2, 3)) * v for v in x) + 1 >= 0)
    cqm.add_constraint(0.1 * x[0] * x[1] + 0.2 * x[2] * x[3] + 1e6 <= 1e6 + 0.2)
    if seed % 4 == 0:
        cqm.add_discrete(["p", "q", "r"])
        cqm.add_variable("INTEGER", "i", lower_bound=seed % 8 // 4, upper_bound=1)
        cqm.objective.add_quadratic_from([("q", "z", -3), ("i", "i", 2)])
        cqm.add_constraint([("p", 1), ("z", 1)], "==", 1)
    return cqm


@pytest.mark.parametrize("seed", range(8))
def test_a_cqm_has_the_feasible_states_and_energies_that_dimod_finds(seed):
    cqm = constrained_model(seed)
    every = dimod.ExactCQMSolver().sample_cqm(cqm, rtol=1e-12).filter(lambda row: row.is_feasible)
    best = ExactCQMSampler().sample_cqm(cqm)
    assert (best.first.energy, best.info["status"]) == (every.first.energy, "optimal")
    assert Problem.from_cqm(cqm).evaluate(best.first.sample) == best.first.energy
    listed = ExactCQMSampler().sample_cqm(cqm, within=1000)
    assert states(listed) == states(every)
    assert listed.record.is_feasible.all()


def test_an_infeasible_cqm_has_no_states_and_an_empty_one_has_one():
    cqm = dimod.CQM()
    assert len(ExactCQMSampler().sample_cqm(cqm)) == 1
    cqm.add_constraint(dimod.Binary("x") >= 2)
    found = ExactCQMSampler().sample_cqm(cqm, within=1)
    assert (len(found), found.info["status"], found.info["truncated"]) == (0, "infeasible", False)


@pytest.mark.parametrize(
    ("left", "weight", "message"),
    [
        (dimod.Binary("y"), 2, "'row' of cqm is soft"),
        (dimod.Spin("s"), None, "spin variables, such as 's'.*spin_to_binary"),
        (dimod.Integer("i", upper_bound=5), None, "'i' of cqm is integer, from 0 to 5"),
        (dimod.Real("r", upper_bound=1), None, "'r' of cqm is real"),
    ],
)
def test_what_a_problem_cannot_hold_is_refused_by_name(left, weight, message):
    cqm = dimod.CQM.from_bqm(dimod.Binary("x"))
    cqm.add_constraint(left <= 1, label="row", weight=weight)
    with pytest.raises(ValueError, match=message):
        Problem.from_cqm(cqm)
    with pytest.raises(ValueError, match="from_cqm"):
        Problem.from_bqm(cqm)
