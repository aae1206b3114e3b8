"""What the package does to each name that it exports."""

from collections.abc import Iterable
from types import ModuleType


def adopt(package: ModuleType, values: Iterable[object]) -> None:
    """Make these the package's own, so that a pickle or a traceback names no private module."""
    for value in values:
        value.__module__ = package.__name__
        setattr(package, value.__name__, value)  # type: ignore[attr-defined]
