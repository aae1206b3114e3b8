from enum import Enum

from bqpgap._base.types import Floats, Signs
from bqpgap._core.runtime import Control

class Method(Enum):
    automatic = 0
    enumerate = 1
    exclude = 2
    triangular = 3
    sphere = 4
    box = 5

def maximize_low_rank(
    W: Floats, a: Floats, method: Method, control: Control, /
) -> tuple[float, float, Signs, bool]: ...
def distance(
    V: Floats, x0: Floats, rounded: bool, method: Method, control: Control, /
) -> tuple[float, float, Signs, bool, int]: ...
