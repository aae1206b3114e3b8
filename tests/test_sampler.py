"""The dimod sampler, against dimod's own tests and its ExactSolver."""

import unittest

import pytest

dimod = pytest.importorskip("dimod")
pytest.importorskip("dimod.testing")
from bqpgap._solver.solve import TruncatedWarning  # noqa: E402
from bqpgap.sampler import ExactSampler  # noqa: E402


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
