from bqpgap._base.types import Floats, Signs
from bqpgap._core.runtime import Control

def count(
    A: Floats, b: Floats, tolerance: float, limit: int | None, control: Control
) -> int | None: ...

class CellReader:
    def __init__(self, A: Floats, b: Floats, tolerance: float, control: Control) -> None: ...
    def read(self, signs: Signs, control: Control) -> int: ...
