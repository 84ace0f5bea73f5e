"""Which witness to take: the extremal choice that rules out most of the diagrams met so far."""

from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from verifier.proving.diagrams import Array, Diagram
from verifier.proving.grounding import Choice
from verifier.proving.names import Existential, Extreme
from verifier.proving.terms import (
    Entries,
    Term,
    atoms,
    conj,
    conjuncts,
    disj,
    exists,
    hypotheses,
    renamed,
)

Extremes: TypeAlias = tuple[Extreme, ...]

_CANDIDATES = 20
_REMEMBERED = 24


class _Rivalry(NamedTuple):
    diagram: Diagram
    chosen: Entries
    rivals: Array

    def is_lost(self, extremes: Extremes) -> bool:
        """Whether a rival is more extreme than the chosen entries."""
        rivals = self.rivals
        for i, order, least in extremes:
            table, column, entry = self.diagram.table(order), rivals[:, i], self.chosen[i]
            if ((table[column, entry] if least else table[entry, column]) > 0).any():
                return True
            rivals = rivals[column == self.diagram.representative[entry]]
        return False


class Induction:
    """The choices tried for one existential, in the attempts on one formula."""

    def __init__(self, existential: Existential, random: Random) -> None:
        self._existential, self._random = existential, random
        self._tried: list[Extremes] = []
        self._rivalries: list[_Rivalry] = []

    def learn(self, diagram: Diagram, choice: Choice) -> None:
        """Note the other witnesses in a diagram that an attempt could not refute."""
        rows, sure = diagram.matches(self._existential, np.array([choice.arguments], int))
        if sure.sum() > 1:
            rivalry = _Rivalry(diagram, choice.chosen, rows[sure][:50, len(choice.arguments) :])
            self._rivalries = [*self._rivalries[1 - _REMEMBERED :], rivalry]

    def choose(self, orders: Sequence[str], usual: float) -> Extremes:
        """`usual` is the chance of induction on time, whatever the diagrams suggest."""
        if self._random.random() < usual:
            extremes = self._on_time(orders)
        else:
            count = _CANDIDATES * len(self._existential.bound) if self._rivalries else 2
            candidates = dict.fromkeys(self._candidate(orders) for _ in range(count))
            extremes = max(candidates, key=self._promise)
        self._tried.append(extremes)
        return extremes

    def _on_time(self, orders: Sequence[str]) -> Extremes:
        """The earliest moment at which it can happen."""
        parameters, bound, body, _ = self._existential
        mentioned = [name for name, *_ in atoms(body) if name in orders and name != "less"]
        order = mentioned[0] if parameters and mentioned else "before"
        latest_first = map(bound.index, _latest_first(bound, body))
        return tuple(Extreme(i, order, not rank) for rank, i in enumerate(latest_first))

    def _candidate(self, orders: Sequence[str]) -> Extremes:
        count, random = len(self._existential.bound), self._random
        return tuple(
            Extreme(entry, random.choice(orders), random.random() < 0.5)
            for entry in random.sample(range(count), count)
        )

    def _promise(self, extremes: Extremes) -> float:
        ruled_out = sum(rivalry.is_lost(extremes) for rivalry in self._rivalries)
        alike = sum(tried[:1] == extremes[:1] for tried in self._tried)
        return ruled_out - 0.3 * alike - (len(extremes) > 1) * 2 * self._tried.count(extremes)


def _latest_first(variables: Sequence[str], body: Term) -> list[str]:
    """A guess at their order in the input: a machine's relations name the later entry last."""
    lateness: Counter[str] = Counter()
    for name, *arguments in atoms(body):
        if len(arguments) > 1 and name not in ("less", "="):
            weight = 3 if (name, *arguments) in conjuncts(body) and name == "before" else 1
            lateness[arguments[-1]] += weight
            lateness[arguments[-2]] -= 2 * weight
    return sorted(variables, key=lambda x: -lateness[x])


def at_time(lemma: Term) -> Term:
    """The closed formula, with its latest entry free and called t."""
    _, variables, body = lemma
    t = _latest_first(variables, body)[0]
    rest = conj(*(part for part in conjuncts(body) if part not in hypotheses(lemma)))
    return renamed(exists([x for x in variables if x != t], rest), {t: "t"})


def jointly(lemmas: Sequence[Term]) -> Term:
    """One of the closed formulas holds at some time. To refute it is a simultaneous induction."""
    given = sorted({hypothesis for lemma in lemmas for hypothesis in hypotheses(lemma)})
    return renamed(exists(["t"], conj(*given, disj(*map(at_time, lemmas)))), {})
