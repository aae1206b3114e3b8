"""NumPy's .npy files. The header is checked first, and nothing is ever unpickled."""

import io
import math
import warnings
from typing import Any

import numpy as np

from bqpgap._formats._limits import MAX_ENTRIES, check_limit

MAGIC = b"\x93NUMPY"


def array(content: bytes) -> Any:
    """The array of real numbers that `content` holds."""
    stream = io.BytesIO(content)
    try:
        with warnings.catch_warnings(action="ignore"):
            if np.lib.format.read_magic(stream) == (1, 0):
                shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
            else:
                shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
    except Exception as error:  # NumPy parses the header as Python, which fails in many ways.
        raise ValueError(f"broken .npy header: {error!s:.100}") from None
    if dtype.kind not in "biuf":
        raise ValueError(f"the array must hold real numbers, but its type is {dtype}")
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] < 0:
        raise ValueError(f"the array must be a square matrix, but its shape is {shape}")
    check_limit(math.prod(shape), MAX_ENTRIES, "entries")
    promised, found = math.prod(shape) * dtype.itemsize, len(content) - stream.tell()
    if promised != found:
        raise ValueError(f"the header promises {promised} bytes of numbers, but {found} follow")
    with warnings.catch_warnings(action="ignore"):
        return np.load(io.BytesIO(content), allow_pickle=False)
