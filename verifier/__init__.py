"""Check, certify and prove claims about stack sorting and permutation patterns.

The names in `__all__` are the public API. Everything else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from verifier.errors import InputError, InternalError, PermverifyError, Undecided
from verifier.version import __version__

if TYPE_CHECKING:
    from verifier.api import (
        check,
        check_file,
        count,
        export,
        find,
        from_permuta,
        prove,
        prove_file,
        read_results,
        read_witnesses,
        run,
        to_permuta,
    )
    from verifier.result import Permutation, Result, Run

__all__ = [
    "InputError",
    "InternalError",
    "Permutation",
    "PermverifyError",
    "Result",
    "Run",
    "Undecided",
    "__version__",
    "check",
    "check_file",
    "count",
    "export",
    "find",
    "from_permuta",
    "prove",
    "prove_file",
    "read_results",
    "read_witnesses",
    "run",
    "to_permuta",
]


def __getattr__(name: str) -> Any:
    # Importing late keeps `--help` and the start of each worker quick.
    if name in __all__:
        return getattr(import_module("verifier.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
