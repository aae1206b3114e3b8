"""What the package does to each name that it exports."""

import inspect
from enum import Enum
from types import ModuleType
from typing import Any

from bqpgap._base.float_mode import proof_mode

HOOKS = ("__init__", "__getstate__", "__setstate__", "__repr__", "__str__", "_repr_html_")
"""The methods that a caller reaches without naming them, and that may compute or print floats."""


def adopt(package: ModuleType, value: Any) -> None:
    """Make `value` the package's own, so that a pickle or a traceback names no private module."""
    value.__module__ = package.__name__
    setattr(package, value.__name__, value)


def guarded(value: Any) -> Any:
    """The function in `proof_mode`, or the class with all that it offers in it."""
    if not inspect.isclass(value):
        return _guarded_member(value)
    if not issubclass(value, Enum | BaseException):
        for name, member in list(vars(value).items()):
            if name in HOOKS or not name.startswith("_"):
                setattr(value, name, _guarded_member(member))
    return value


def _guarded_member(member: Any) -> Any:
    if isinstance(member, property):
        return member.getter(_guarded_member(member.fget))
    if isinstance(member, classmethod | staticmethod):
        return type(member)(_guarded_member(member.__func__))
    return proof_mode()(member) if inspect.isfunction(member) else member
