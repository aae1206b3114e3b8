"""What the `to_file` of dimod's binary and constrained quadratic models writes.

dimod reads the constrained model, whose parts have checksums. Its reader of the other trusts every
index, and a damaged file crashes the process. So that one is read here. After the header come the
offset, where each variable's neighbours start and its bias, the neighbours and theirs, and labels.
"""

import io
import json
import zipfile
from typing import Any

import numpy as np

from bqpgap._base.errors import require
from bqpgap._formats import _json
from bqpgap._formats._containers import broken
from bqpgap._formats._graphs.dimacs import is_symmetric
from bqpgap._formats._limits import MAX_VARIABLES, check_limit
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source, check_size
from bqpgap._model import dimod_models, inputs
from bqpgap._model.objective import Objective, Pairs, Singles


def read_model(source: Source) -> Reading:
    stream = io.BytesIO(source.content)
    magic, version = stream.read(8), stream.read(2)
    if magic not in (b"DIMODBQM", b"DIMODCQM"):
        raise ValueError("expected the file of a dimod BinaryQuadraticModel or constrained model")
    with broken("dimod"):
        header = _take_json(stream)
        if magic == b"DIMODCQM":
            return _constrained(source.content, header)
        if version[0] > 2:
            raise ValueError(f"version {version[0]} of dimod's file format is not supported")
        return _unconstrained(stream, header)


def _constrained(content: bytes, header: dict[str, Any]) -> Reading:
    dimod = require("dimod", "reading dimod's constrained models")
    check_limit(header["num_variables"], MAX_VARIABLES, "variables")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()))
        if damaged := archive.testzip():
            raise ValueError(f"the checksum of the part {damaged[:60]!r} is wrong")
    parts = dimod_models.cqm_parts(dimod.ConstrainedQuadraticModel.from_file(io.BytesIO(content)))
    return Reading(parts.objective, parts.labels, False, False, parts.rows, parts.quadratic_rows)


def _unconstrained(stream: io.BytesIO, header: dict[str, Any]) -> Reading:
    n, interactions = header["shape"]
    check_limit(n, MAX_VARIABLES, "variables")
    types = [header[key] for key in ("dtype", "ntype", "itype")]
    if types[0] not in ("float32", "float64") or not all("int" in name for name in types[1:]):
        raise ValueError(f"the types {types!r:.60} are not supported")
    offset = _take_array(stream, types[0], 1)
    linear = _take_array(stream, [("start", types[1]), ("bias", types[0])], n)
    quadratic = _take_array(stream, [("other", types[2]), ("bias", types[0])], 2 * interactions)
    degrees = np.diff(np.r_[linear["start"].astype(np.int64), len(quadratic)])
    if (degrees < 0).any() or degrees.sum() != len(quadratic):
        raise ValueError("the lists of neighbours overlap, so the file is damaged")
    biases = inputs.numbers("the model", quadratic["bias"])
    arcs = Pairs.of(np.repeat(np.arange(n), degrees), quadratic["other"], biases)
    if not is_symmetric(arcs) or (arcs.rows == arcs.columns).any():
        raise ValueError("the two copies of an interaction differ, so the file is damaged")

    names = header["variables"] or range(n)
    if names is True:
        if stream.read(4) != b"VARS":
            raise ValueError("the labels are missing, so the file is damaged")
        names = _take_json(stream)
    labels = inputs.distinct("the model", map(_json.label, names))
    objective = Objective(
        _json.KINDS[header["vartype"].lower()],
        arcs.where(arcs.rows < arcs.columns),
        Singles.of_vector(inputs.vector("the linear biases", linear["bias"], labels)),
        inputs.numbers("the offset", offset),
    )
    return Reading(objective, labels, maximize=False)


def _take_json(stream: io.BytesIO) -> Any:
    return json.loads(stream.read(int.from_bytes(stream.read(4), "little")))


def _take_array(stream: io.BytesIO, dtype: Any, count: int) -> Any:
    size = count * np.dtype(dtype).itemsize
    if len(content := stream.read(size)) != size:
        raise ValueError("the file ends before the numbers that its header promises")
    return np.frombuffer(content, dtype)
