"""What the `to_file` of dimod's binary and constrained quadratic models writes."""

import io
import json
import zipfile

from bqpgap._base.errors import require
from bqpgap._formats._containers import broken
from bqpgap._formats._limits import MAX_VARIABLES, check_limit
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source, check_size
from bqpgap._model import dimod_models


def read_model(source: Source) -> Reading:
    magic, stream = source.content[:8], io.BytesIO(source.content)
    if magic not in (b"DIMODBQM", b"DIMODCQM"):
        raise ValueError("expected the file of a dimod BinaryQuadraticModel or constrained model")
    dimod = require("dimod", "reading dimod's binary files")
    with broken("dimod"):
        length = int.from_bytes(source.content[10:14], "little")
        header = json.loads(source.content[14 : 14 + length])
        if magic == b"DIMODBQM":
            check_limit(header["shape"][0], MAX_VARIABLES, "variables")
            parts = dimod_models.bqm_parts(dimod.BinaryQuadraticModel.from_file(stream))
        else:
            check_limit(header["num_variables"], MAX_VARIABLES, "variables")
            with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
                check_size(sum(member.file_size for member in archive.infolist()))
            parts = dimod_models.cqm_parts(dimod.ConstrainedQuadraticModel.from_file(stream))
    return Reading(parts.objective, parts.labels, False, False, parts.rows, parts.quadratic_rows)
