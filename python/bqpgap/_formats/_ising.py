"""Lists of an Ising model's couplings `i j J` and fields `i i h`, perhaps under a line `n m`."""

from bqpgap._formats import _counted, _dwave
from bqpgap._formats._reading import Reading, lists_both_directions
from bqpgap._formats._source import Source


def read_ising(source: Source) -> Reading:
    """Σ J·s_i·s_j + Σ h·s_i, minimised."""
    lines = source.lines
    lines.skip_headings(lines.count_titles())
    if len(lines.fields(lines.position)) == 2:
        _, labels, terms = _counted.take_block(lines, weights_are_optional=False)
        lines.drop_trailer(lines.position)
        lines.finish(_counted.AS_PROMISED)
    else:
        lines.drop_trailer()
        labels, terms = _dwave.take_terms(lines)
    if lists_both_directions(terms):
        source.notes.doubt("each coupling is listed in both directions, and the two add up")
    return Reading(_dwave.with_fields("ising", terms), labels, maximize=False)
