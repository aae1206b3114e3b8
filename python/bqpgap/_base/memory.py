"""How much memory this process may use."""

import contextlib
import os
import resource
from pathlib import Path

CONTAINER_LIMITS = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
"""Where Linux states the limit of a container, in version 2 and version 1 of control groups."""


def usable_memory() -> int:
    """The least of the machine's memory, the container's, and what a ulimit leaves, in bytes."""
    page = os.sysconf("SC_PAGE_SIZE")
    limits = [page * os.sysconf("SC_PHYS_PAGES")]
    limits += [limit for path in CONTAINER_LIMITS if (limit := _first_number(path))]
    address_space, _ = resource.getrlimit(resource.RLIMIT_AS)
    if address_space != resource.RLIM_INFINITY:
        limits.append(address_space - page * _first_number("/proc/self/statm"))
    return min(limits)


def _first_number(path: str) -> int:
    """The integer that a file starts with, or 0 if there is none."""
    with contextlib.suppress(OSError, ValueError, IndexError):
        return int(Path(path).read_text().split()[0])
    return 0
