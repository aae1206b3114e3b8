"""Numbers and labels as text for people."""

import math

DIGITS = 8
"""Significant digits in a report: about as many as the SDP is solved to."""

ALL_DIGITS = 17
"""Enough to tell any two doubles apart."""

SECONDS_IN = {"years": 31_557_600, "days": 86_400, "h": 3600, "min": 60, "s": 1}


def figure(number: float, digits: int = DIGITS) -> str:
    """`number` to `digits` significant digits. A whole number keeps all of its digits."""
    if float(number).is_integer() and abs(number) <= 2**53:
        return str(int(number))
    return f"{number:.{digits}g}"


def digits_to_tell(bound: float, value: float) -> int:
    """DIGITS, or more where a large offset would otherwise hide the gap between the two."""
    share = relative_gap(bound, value)
    if not 0 < share < math.inf:
        return DIGITS
    return min(max(DIGITS, 3 - math.floor(math.log10(share))), ALL_DIGITS)


def relative_gap(bound: float, value: float) -> float:
    """The gap as a share of the value. Infinite where the value is 0 or there is none."""
    if not math.isfinite(value):
        return math.inf
    if bound == value:
        return 0.0
    return abs(value - bound) / abs(value) if value else math.inf


def gap_figure(bound: float, value: float) -> str:
    """The gap, and its share of the value where there is one."""
    gap = figure(abs(value - bound) if math.isfinite(value) else math.inf, digits=6)
    share = relative_gap(bound, value)
    return f"{gap} ({figure(100 * share, digits=3)} %)" if 0 < share < math.inf else gap


def duration(seconds: float) -> str:
    """A rough estimate of a time, to one digit or two, in the unit that suits it."""
    if seconds >= 1000 * SECONDS_IN["years"]:
        return "over 1,000 years"
    unit = next((unit for unit, size in SECONDS_IN.items() if seconds >= 2 * size), "s")
    return f"about {float(f'{max(seconds / SECONDS_IN[unit], 1):.2g}'):.0f} {unit}"


def plain(text: object) -> str:
    """`text` on one line, with whatever a terminal would act on written as an escape."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))
