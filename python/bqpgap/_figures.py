"""Numbers and labels as text for people."""

import decimal
import math

DIGITS = 8
"""Significant digits in a report: about as many as the SDP is solved to."""


def figure(number: float, rounding: str = decimal.ROUND_HALF_EVEN, digits: int = DIGITS) -> str:
    """`number` to `digits` significant digits. A whole number keeps all of its digits."""
    if not math.isfinite(number):
        return str(number)
    if float(number).is_integer() and abs(number) <= 2**53:
        return str(int(number))
    context = decimal.Context(prec=digits, rounding=rounding)
    rounded = context.create_decimal(repr(float(number))).normalize(context)
    return format(rounded, "f" if -5 < rounded.adjusted() < 16 else "e")


def relative_gap(bound: float, value: float) -> float:
    """The gap as a share of the best value found. Infinite where that says nothing."""
    if not math.isfinite(value):
        return math.inf
    if bound == value:
        return 0.0
    return abs(value - bound) / abs(value) if value else math.inf


def gap_figure(bound: float, value: float) -> str:
    """The gap, and its share of the best value where there is one."""
    gap = figure(abs(value - bound) if math.isfinite(value) else math.inf, digits=6)
    share = relative_gap(bound, value)
    return f"{gap} ({figure(100 * share, digits=3)} %)" if 0 < share < math.inf else gap


def plain(text: object) -> str:
    """`text` on one line, with whatever a terminal would act on written as an escape."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))
