"""Which counterexample to take: the extremal choice that rules out most of the diagrams met."""

from random import Random

import numpy as np

from verifier.proving.diagrams import Array, Diagram
from verifier.proving.names import Existential, Extreme

_CANDIDATES = 60
_REMEMBERED = 24


class Induction:
    """The choices tried for one closed formula, whose entries are the first of each diagram."""

    def __init__(self, closed: Existential, random: Random) -> None:
        self._closed, self._random = closed, random
        self._tried: list[tuple[Extreme, ...]] = []
        self._rivals: list[tuple[Diagram, Array]] = []

    def learn(self, diagram: Diagram) -> None:
        """Note the other counterexamples in a diagram that an attempt could not refute."""
        rows, sure = diagram.matches(self._closed, np.zeros((1, 0), int))
        if sure.sum() > 1:
            self._rivals = [*self._rivals[1 - _REMEMBERED :], (diagram, rows[sure][:50])]

    def choose(self, orders: list[str]) -> tuple[Extreme, ...]:
        candidates = [self._candidate(orders) for _ in range(_CANDIDATES if self._rivals else 3)]
        self._tried.append(max(candidates, key=self._promise))
        return self._tried[-1]

    def _candidate(self, orders: list[str]) -> tuple[Extreme, ...]:
        count, random = len(self._closed.bound), self._random
        return tuple(
            Extreme(entry, random.choice(orders), random.random() < 0.5)
            for entry in random.sample(range(count), count)
        )

    def _promise(self, choice: tuple[Extreme, ...]) -> float:
        ruled_out = sum(_is_beaten(diagram, rivals, choice) for diagram, rivals in self._rivals)
        alike = sum(tried[:1] == choice[:1] for tried in self._tried)
        return ruled_out - 0.3 * alike - 2 * self._tried.count(choice)


def _is_beaten(diagram: Diagram, rivals: Array, choice: tuple[Extreme, ...]) -> bool:
    for entry, order, least in choice:
        table, column = diagram.table(order), rivals[:, entry]
        if ((table[column, entry] if least else table[entry, column]) > 0).any():
            return True
        rivals = rivals[column == diagram.representative[entry]]
    return False
