from bqpgap._base.types import Signs
from bqpgap._core.model import Problem
from bqpgap._core.runtime import Control

class State:
    def __init__(self, saved: bytes, /) -> None: ...
    def save(self) -> bytes: ...

class Bounder:
    def __init__(
        self, problem: Problem, effort: int, budget: float | None, control: Control
    ) -> None: ...
    def bound(
        self, fixed: Signs, cutoff: float, parent: State | None, control: Control
    ) -> tuple[float, bool, bool, Signs | None, float, int, Signs, State]:
        """The bound, pruned, solved, x, value, branch, implied and the state."""
