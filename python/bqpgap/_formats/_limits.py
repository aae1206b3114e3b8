"""How large a file may be. Each limit is checked before memory in proportion to it is taken."""

MAX_VARIABLES = 1_000_000
MAX_BYTES = 256 * 2**20
"""Of the file, and of its content once decompressed."""
MAX_LINES = 10_000_000
MAX_LINE_LENGTH = 2**24
MAX_ENTRIES = 25_000_000
"""Of a matrix, of a sheet and of a JSON document."""


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuse `count` of `what` if that is past `limit`."""
    if count > limit:
        raise ValueError(f"{count:,} {what} are more than the limit of {limit:,}")
