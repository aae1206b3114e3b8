"""The floating-point mode that the proofs assume: round to nearest, gradual underflow, no traps.

A host program, or any library that it loads, may have set another. Python and NumPy then compute
in that one, so our Python needs the guard as much as the core does.
"""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from bqpgap._core import runtime

P = ParamSpec("P")
T = TypeVar("T")


class proof_mode(runtime.FloatMode):
    """Sets that mode on this thread, and then restores the caller's.

    Use it as `with proof_mode():` or `@proof_mode()`. What the package exports has it already.
    """

    def __call__(self, function: Callable[P, T]) -> Callable[P, T]:
        @functools.wraps(function)
        def in_proof_mode(*arguments: P.args, **keywords: P.kwargs) -> T:
            return runtime.call_in_float_mode(function, arguments, keywords)

        return in_proof_mode
