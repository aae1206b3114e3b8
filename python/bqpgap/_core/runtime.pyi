from collections.abc import Callable
from enum import Enum

class Isa(Enum):
    portable = 0
    avx2 = 1
    avx512 = 2

class Status(Enum):
    optimal = 0
    bounded = 1
    time_limit = 2
    interrupted = 3
    infeasible = 4

def best_isa() -> Isa: ...

class Control:
    def __init__(
        self,
        seconds: float,
        threads: int,
        isa: Isa,
        observer: Callable[[float, float, float], None] | None,
        errors: list[BaseException],
    ) -> None: ...
    def should_stop(self) -> bool: ...
    def stop_reason(self) -> Status: ...
    def report(self, bound: float, value: float) -> None: ...
    def history(self) -> list[tuple[float, float, float]]: ...
    def elapsed(self) -> float: ...
    def remaining(self) -> float: ...
    def threads(self) -> int: ...
