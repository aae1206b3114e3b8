"""The spectral bounds for Max-Cut that the paper compares its own with."""

from dataclasses import dataclass, field

import numpy as np

from bqpgap._base import checks, runtime
from bqpgap._base.types import Floats
from bqpgap._core import bound as core
from bqpgap._core.runtime import Control
from bqpgap._model.problem import Problem, check_problem

SMALL_PROBLEM = 20
"""Up to this size every distance is quick."""

DEFAULT_DEPTH = 10
"""Each further distance costs about three times the one before."""


@dataclass(frozen=True, kw_only=True, eq=False)
class SpectralBounds:
    """Proven bounds on the optimum. From the weakest to the strongest: nu1, nu2, nu4, nu3.

    Attributes:
        nu1: The SDP bound, (3.18).
        nu2: With the distance to the first eigenvector, (3.19).
        nu3: With the distances in `distances` and that of `nu4`, (3.20).
        nu4: With the distance to the null space, (3.21). It is Theorem 1.
        nullity: r, the dimension of that null space.
        distances: d_1, d_2, ...: from the cube to the span of the first eigenvectors, (3.16).
        exact: False if time ran out. The distances are then under-estimates, and the bounds weaker.
    """

    nu1: float
    nu2: float
    nu3: float
    nu4: float
    nullity: int
    distances: Floats = field(repr=False)
    exact: bool

    @property
    def malik(self) -> float:
        """The bound of Malik et al., (3.10), which is `nu4` by Proposition 4."""
        return self.nu4


def spectral_bounds(
    problem: Problem,
    *,
    depth: int | None = None,
    time_limit: float | None = 5.0,
    threads: int | None = None,
) -> SpectralBounds:
    """The bounds of Ben-Ameur and Neto and of Malik et al., for Max-Cut or any problem with c = 0.

    Args:
        depth: The number of distances, from 1 to n. None is n - 1 up to n = 20, and 10 beyond.
        time_limit: Seconds for everything.
        threads: None uses the cores that the process may use.
    """
    problem = check_problem(problem)
    if problem._constrained or problem._core.linear().any():
        raise ValueError(
            "problem must be a Max-Cut problem, or another with no linear term and no constraints; "
            "bound takes any problem"
        )
    if depth is None:
        terms = max(problem.n - 1, 0) if problem.n <= SMALL_PROBLEM else DEFAULT_DEPTH
    else:
        terms = checks.integer("depth", depth, 1, max(problem.n, 1))

    def work(control: Control) -> SpectralBounds:
        found = core.spectral_bounds(problem._core, terms, control)
        return SpectralBounds(
            nu1=problem._sign * found.nu1 + 0.0,
            nu2=problem._sign * found.nu2 + 0.0,
            nu3=problem._sign * found.nu3 + 0.0,
            nu4=problem._sign * found.nu4 + 0.0,
            nullity=found.nullity,
            distances=np.array(found.distances),
            exact=found.exact,
        )

    return runtime.run(work, time_limit=time_limit, threads=threads)
