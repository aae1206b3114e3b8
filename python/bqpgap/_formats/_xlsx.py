"""A sheet of an Excel workbook as CSV, in which each line has the number of its row."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from bqpgap._base.errors import require
from bqpgap._formats import _fields, _xml
from bqpgap._formats._limits import MAX_ENTRIES, check_limit
from bqpgap._formats._source import Source, check_size


def sheet_as_csv(source: Source, archive: zipfile.ZipFile) -> bytes:
    """`source.index` counts the sheets with a number in them, or two cells in a row."""
    openpyxl = require("openpyxl", "reading .xlsx")
    parts = [name for name in archive.namelist() if name.endswith((".xml", ".rels"))]
    elements = [_xml.count_elements(archive.read(name)) for name in parts]
    with warnings.catch_warnings(action="ignore"):  # About styles and the like, which are not read.

        def sheets(*, data_only: bool) -> list[Any]:
            stream = io.BytesIO(source.content)
            return list(openpyxl.load_workbook(stream, True, data_only=data_only).worksheets)

        formulas = any(counts["f"] for counts in elements)
        values = sheets(data_only=True)
        pairs = zip(values, sheets(data_only=False) if formulas else values, strict=True)
        filled = [pair for pair in pairs if any(map(_is_data, _texts(*pair)))]
        if not filled:
            raise ValueError("no sheet of the workbook holds a table")
        source.problems = len(filled)
        source.check_index()
        sheet, written = filled[source.index]
        rows = list(_texts(sheet, written))
    source.notes.append(f"the sheet is {sheet.title[:40]!r}")
    margin = min(next(k for k, text in enumerate(row) if text) for row in rows if any(row))
    check_size(sum(len(text) for row in rows for text in row))
    csv.writer(output := io.StringIO()).writerows(row[margin:] or ["", ""] for row in rows)
    return output.getvalue().encode()


def _is_data(row: list[str]) -> bool:
    cells = list(filter(None, row))
    return len(cells) > 1 or any(map(_fields.is_number, cells))


def _texts(sheet: Any, written: Any) -> Iterator[list[str]]:
    """The cells of each row. `written` is the same sheet with its formulas."""
    count = 0
    sheet.reset_dimensions()  # Some writers state too small a size, which would hide cells.
    written.reset_dimensions()
    twins = None if written is sheet else written.iter_rows()
    for row in sheet.iter_rows():
        count += len(row) + 1
        check_limit(count, MAX_ENTRIES, "cells")
        for cell, twin in zip(row, next(twins) if twins else row, strict=True):
            unsaved = twin.data_type == "f" and cell.value is None and cell.data_type != "str"
            if unsaved or cell.data_type == "e":
                cause = cell.value or "a formula whose value was never saved"
                raise ValueError(f"the cell {twin.coordinate} holds {cause}")
        yield ["" if cell.value is None else str(cell.value) for cell in row]
