"""Why a computation ended."""

from enum import StrEnum


class Status(StrEnum):
    """Why a computation ended."""

    OPTIMAL = "optimal"
    BOUNDED = "bounded"
    TIME_LIMIT = "time_limit"
    INTERRUPTED = "interrupted"
    INFEASIBLE = "infeasible"
