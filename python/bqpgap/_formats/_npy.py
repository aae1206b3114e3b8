"""NumPy's .npy and .npz files. Each header is checked first, and nothing is ever unpickled."""

import io
import math
import warnings
import zipfile
from typing import Any

import numpy as np
import scipy.sparse

from bqpgap._formats._containers import broken
from bqpgap._formats._limits import MAX_ENTRIES, MAX_VARIABLES, check_limit

MAGIC = b"\x93NUMPY"


def array(content: bytes, kinds: str = "biuf") -> Any:
    """The array that `content` holds, whose type must be of one of these kinds."""
    stream = io.BytesIO(content)
    try:
        with warnings.catch_warnings(action="ignore"):
            if np.lib.format.read_magic(stream) == (1, 0):
                shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
            else:
                shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
    except Exception as error:  # NumPy parses the header as Python, which fails in many ways.
        raise ValueError(f"broken .npy header: {error!s:.100}") from None
    if dtype.kind not in kinds:
        raise ValueError(f"the array must hold real numbers, but its type is {dtype}")
    if min(shape, default=0) < 0:
        raise ValueError(f"broken .npy header: the shape is {shape}")
    check_limit(max([math.prod(shape), *shape]), MAX_ENTRIES, "entries")
    promised, found = math.prod(shape) * dtype.itemsize, len(content) - stream.tell()
    if promised != found:
        raise ValueError(f"the header promises {promised} bytes of numbers, but {found} follow")
    with warnings.catch_warnings(action="ignore"):
        return np.load(io.BytesIO(content), allow_pickle=False)


def arrays(content: bytes) -> dict[str, Any]:
    """The arrays of an .npz file by name, or the one matrix that scipy.sparse.save_npz wrote."""
    with broken(".npz"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        named = {
            name.removesuffix(".npy"): array(
                archive.read(name), "SU" if name == "format.npy" else "biuf"
            )
            for name in archive.namelist()
        }
        if not {"format", "shape", "data"} <= named.keys():
            return named
        check_limit(int(named["shape"].max()), MAX_VARIABLES, "variables")
        matrix: Any = scipy.sparse.load_npz(io.BytesIO(content))
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)  # SciPy trusts the indices from here on.
        return {"matrix": matrix}
