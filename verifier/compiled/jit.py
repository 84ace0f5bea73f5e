"""How a kernel is compiled and cached."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast
from zlib import crc32

import numba
import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])

_SOURCES = crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))


def _compile(function: _Function, **options: Any) -> _Function:
    # Numba notices a change to a kernel's own file only, not to the kernels that it calls.
    function.__qualname__ += f"_{_SOURCES:08x}"
    # Kernels allocate nothing, so they can do without the cost of counting references.
    options |= {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder can be written.
        return cast(_Function, numba.njit(**options)(function))


def kernel(function: _Function) -> _Function:
    """Compile a function on its first call. It does not check its indices."""
    return _compile(function)


def inlined(function: _Function) -> _Function:
    """A kernel that is so short that a call would cost more than its work."""
    return _compile(function, forceinline=True)


def zeros(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)
