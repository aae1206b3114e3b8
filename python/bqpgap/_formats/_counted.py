"""The look-alike formats: a line `n m`, then m lines `i j value`."""

from bqpgap._formats._lines import Lines
from bqpgap._formats._reading import Reading, both_triangles, numbered
from bqpgap._formats._source import Source
from bqpgap._formats._table import Table, take_table
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Objective, Pairs

GRAPH_SUFFIXES = (".rudy", ".rud", ".mc")
AS_PROMISED = "the entries that its header promises"


def read_graph(source: Source) -> Reading:
    """rudy and MQLib's Max-Cut format: each entry is an edge."""
    lines = source.lines
    lines.skip_headings(lines.count_titles())
    table, labels, edges = take_block(lines, weights_are_optional=True)
    if table.values.shape[1] == 3:
        lines.drop_trailer(lines.position)
    elif not source.format_is_given and not source.file_name.endswith(GRAPH_SUFFIXES):
        source.notes.doubt("the first line is taken as `n m` (--format edge_list reads an edge)")
    lines.finish(AS_PROMISED)
    if not source.format_is_given:
        table.refuse(
            edges.rows == edges.columns,
            "a diagonal entry in a supposed graph; say what the file is with --format: "
            "biqmac_sparse (a QUBO to minimise), mqlib_qubo (one to maximise), "
            "ising (couplings and fields) or rudy (a graph)",
        )
    return Reading(Objective("maxcut", edges), labels, maximize=True)


def read_qubo(source: Source, *, maximize: bool) -> Reading:
    """The QUBO formats of Biq Mac, MQLib and Zimpl: one triangle of a symmetric Q."""
    lines = source.lines
    lines.skip_headings(lines.count_titles())
    labels, objective = _take_qubo(lines)
    lines.finish(AS_PROMISED)
    return Reading(objective, labels, maximize)


def read_orlib(source: Source) -> Reading:
    """OR-Library: the number of problems, then a QUBO block for each."""
    lines = source.lines
    lines.skip_headings(lines.count_titles())
    fields = lines.take("the number of problems")
    problems = lines.count(fields[0], "the number of problems")
    if len(fields) != 1 or problems == 0:
        raise lines.refuse("expected the number of problems, 1 or more, alone on its line")
    for index in range(problems):
        if index == min(source.index, problems - 1):
            labels, objective = _take_qubo(lines)
        else:
            take_table(lines, _take_header(lines)[1], 3)
    lines.finish(f"the {problems} problems that it promises")
    source.problems *= problems
    return Reading(objective, labels, maximize=True)


def _take_header(lines: Lines) -> tuple[int, int]:
    fields = lines.take("the header `n m`")
    if len(fields) != 2:
        raise lines.refuse("expected the header `n m`: the numbers of variables and of entries")
    return lines.size(fields[0]), lines.count(fields[1], "the number of entries")


def take_block(lines: Lines, *, weights_are_optional: bool) -> tuple[Table, Labels, Pairs]:
    n, count = _take_header(lines)
    if lines.remaining > count:
        lines.skip_column_names()
    widths = {len(lines.fields(k)) for k in (lines.position, len(lines.data) - 1)}
    unweighted = weights_are_optional and count > 0 and widths == {2}
    table = take_table(lines, count, 2 if unweighted else 3)
    if unweighted:
        lines.notes.append("every weight is taken as 1")
    ends = table.values[:, :2]
    first = 0 if count and ends.min() == 0 and ends.max() < n else 1
    if first == 0:
        lines.notes.append("the numbering starts at 0")
    return table, numbered(first, n), table.pairs(first, n)


def _take_qubo(lines: Lines) -> tuple[Labels, Objective]:
    table, labels, entries = take_block(lines, weights_are_optional=False)
    table.refuse_mirrored(entries)
    return labels, Objective("qubo", both_triangles(entries))
