"""Floating-point modes that a host program may set, on x86-64 with glibc."""

import ctypes
import platform
from contextlib import contextmanager

SUPPORTED = platform.machine() == "x86_64" and platform.libc_ver()[0] == "glibc"
ROUNDINGS = {"down": 0x400, "up": 0x800, "toward_zero": 0xC00}
MODES = [*ROUNDINGS, "flush_to_zero"]

Environment = ctypes.c_uint32 * 8
"""fenv_t. Its first word holds the x87 control word, and its last is MXCSR."""
FLUSH_BITS, FLAG_BITS = 0x8040, 0x3F

libm = ctypes.CDLL("libm.so.6") if SUPPORTED else None


def environment():
    words = Environment()
    libm.fegetenv(words)
    return words


def current_mode():
    words = environment()
    return words[0] & 0xFFFF, words[7] & ~FLAG_BITS


@contextmanager
def host_mode(name):
    """Fails if the block leaves another mode behind."""
    before = environment()
    try:
        if name in ROUNDINGS:
            libm.fesetround(ROUNDINGS[name])
        else:
            words = environment()
            words[7] |= FLUSH_BITS
            libm.fesetenv(words)
        wanted = current_mode()
        yield
        assert current_mode() == wanted
    finally:
        libm.fesetenv(before)
