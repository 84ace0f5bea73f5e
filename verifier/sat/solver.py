"""The adapter to python-sat for searching."""

from collections.abc import Iterable, Sequence
from itertools import chain

from verifier.errors import Undecided
from verifier.logic.gates import TRUE
from verifier.sat.circuit import Circuit, Clause, Definitions

_PATIENCE = 2000
"""The conflicts that a guess may cost."""


class Solver:
    """An incremental solver over a circuit's literals. It defines gates as they are used."""

    def __init__(self, circuit: Circuit, is_large: bool = False) -> None:
        """Glucose starts a call sooner. CaDiCaL makes better use of what many calls have learnt."""
        from pysat.solvers import Cadical195, Glucose42

        self.circuit, self.is_large = circuit, is_large
        self._definitions = Definitions(circuit)
        self._solver = Cadical195() if is_large else Glucose42()
        if is_large:
            # What it simplifies away between short calls, it has to restore for later ones.
            self._solver.configure({"inprocessing": 0})
        self._solver.add_clause([TRUE])
        self._ordered: dict[str, int] = {}

    def order(self, name: str, n: int) -> None:
        """Make the named comparisons a linear order on the first n entries."""
        for k in range(self._ordered.get(name, 0), n):
            self._solver.append_formula(self.circuit.transitivity(name, k))
            self._ordered[name] = k + 1

    def add(self, clauses: Sequence[Clause]) -> None:
        self.define(set(chain.from_iterable(clauses)))
        for clause in clauses:
            self._solver.add_clause(clause)

    def define(self, literals: Iterable[int]) -> None:
        for clause in self._definitions.of(literals):
            self._solver.add_clause(clause)

    def solve(self, assumptions: Sequence[int] = ()) -> list[int] | None:
        """A model in which the assumptions hold, or None if there is none."""
        self.define(assumptions)
        answer = self._solver.solve(assumptions)
        if answer is False:
            return None
        if answer is not True:
            raise Undecided("the solver gave no answer")
        return list(self._solver.get_model())

    def plainly_excludes(self, literals: Sequence[int]) -> bool:
        """Whether unit propagation refutes the literals."""
        return not self._solver.propagate(literals)[0]

    def learn(self, cube: Sequence[int]) -> bool:
        """Add that the cube is false if that soon follows from the clauses, and say if it did."""
        self.define(cube)
        self._solver.conf_budget(_PATIENCE)
        is_refuted = self._solver.solve_limited(cube) is False
        self._solver.conf_budget(-1)
        if is_refuted:
            self.add([tuple(-literal for literal in cube)])
        return is_refuted
