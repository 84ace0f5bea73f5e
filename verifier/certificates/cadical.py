"""The adapter to python-sat for proofs. Its private calls are here and nowhere else."""

import ctypes
import errno
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from verifier.errors import Undecided

_OPTIONS = {
    "lrat": 1,
    "binary": 0,
    # Eliminated clauses come back under new assumptions, which LRAT cannot express.
    "elim": 0,
    # New variables would need RAT steps.
    "factor": 0,
    # Simplification writes steps that cite deleted clauses, and saves no time here.
    "preprocesslight": 0,
    "congruence": 0,
    "sweep": 0,
    "inprocessing": 0,
    # The rest are for speed, and halve the size of a proof.
    "lucky": 0,
    "shrink": 0,
    "chrono": 0,
    "phase": 0,
}


class _Stream:
    """The C stream to which CaDiCaL writes, and whose errors it ignores."""

    def __init__(self, capsule: object) -> None:
        signature = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        unwrap = signature(("PyCapsule_GetPointer", ctypes.pythonapi))
        self._pointer = ctypes.c_void_p(unwrap(capsule, None))
        self._c = None if sys.platform == "win32" else ctypes.CDLL(None)
        if self._c is not None:
            # Buffer fully: python-sat asks for a write after every line.
            self._c.setvbuf(self._pointer, None, 0, ctypes.c_size_t(1 << 16))

    def require_written(self) -> None:
        if self._c is not None and self._c.ferror(self._pointer):
            raise OSError(errno.ENOSPC, "the proof was cut short; is the disk full?")


def refute(clauses: Iterable[Sequence[int]], selectors: Iterable[int], proof: Path) -> bool:
    """Write an LRAT proof that the clauses are unsatisfiable. False if they are satisfiable.

    CaDiCaL's clause numbers are those of the CNF only if it derives nothing while it loads: no
    clause may repeat a variable, and only the last may be a unit. Each selector is refuted in
    turn, which guides the search and leaves one ordinary proof.
    """
    # While it writes a proof, version 1.9.5 walks over every clause after each call: 3.0 does not.
    import pysolvers
    from pysat.solvers import Cadical300

    with proof.open("w+b") as file, Cadical300() as solver:
        solver.configure(_OPTIONS)
        solver.prfile = file
        capsule = pysolvers.cadical300_tracepr(solver.cadical, file)
        stream = _Stream(capsule)
        solver.append_formula(clauses)
        for selector in selectors:
            if solver.solve([selector]):
                return False
            stream.require_written()
        satisfiable = solver.solve()
        if satisfiable is None:
            raise Undecided("the solver gave no answer")
        pysolvers.flushpr(capsule)
        stream.require_written()
    return not satisfiable
