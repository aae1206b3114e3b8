from collections.abc import Callable

from bqpgap._base.types import Floats, Signs
from bqpgap._core.geometry import Method
from bqpgap._core.model import Problem
from bqpgap._core.runtime import Control, Status

class BoundResult:
    status: Status
    bound: float
    sdp_bound: float
    x: Signs | None
    multipliers: Floats
    nullity: int
    level: int
    eigenvalue: float
    distance: float
    spectrum: Floats
    factor: Floats

class SpectralBounds:
    nu1: float
    nu2: float
    nu3: float
    nu4: float
    nullity: int
    distances: list[float]
    exact: bool

def bound(
    problem: Problem,
    level: int | None,
    method: Method,
    multipliers: Floats | None,
    solver: Callable[[Problem, float], tuple[Floats, Floats, bool] | None] | None,
    control: Control,
) -> BoundResult: ...
def spectral_bounds(problem: Problem, depth: int, control: Control) -> SpectralBounds: ...
def lowest_eigenvalue_bound(matrix: Floats, control: Control) -> float: ...
