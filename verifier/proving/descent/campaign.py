"""Refuting some figures, and every figure that their refutations bring in.

A figure is *grounded* if it is refuted, and so is each that it uses at its own moment. A *drive*
tries to ground one figure in one style. What it grounds on the way is kept, even if it fails.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from math import inf

from verifier.proving.descent.argument import Arguer, Means, OutOfEffort
from verifier.proving.descent.atlas import Atlas
from verifier.proving.descent.canvas import Canvas
from verifier.proving.descent.conjectures import Conjectures
from verifier.proving.descent.figures import Figure
from verifier.proving.descent.prices import STYLES, Style
from verifier.proving.descent.refutations import Refutation, reached
from verifier.proving.descent.rules import POPS, impossible
from verifier.proving.descent.samples import runs
from verifier.syntax.tree import Perm

_CALLS = 8_000
"""For a first try at one figure, and for the fruitless part of a first drive."""
_DEEPEST = 8
_PER_DEPTH, _PER_FAILURE, _UNDER_WAY = 1.2, 1.5, 0.1
"""Factors on the price of a lemma that ends at the same moment."""


class Campaign:
    def __init__(
        self,
        patterns: Sequence[Perm],
        hypotheses: Sequence[Figure],
        roots: Sequence[Figure],
        calls: int,
        seed: int,
    ) -> None:
        self.spent = 0
        self._roots, self._calls, self._seed = roots, calls, seed
        atlas = Atlas([*hypotheses, *roots])
        samples = runs(patterns, [f for f in (*hypotheses, *roots) if not f.empty])
        self._means = Means(
            atlas,
            Conjectures(atlas, samples, hypotheses, seed),
            cache(partial(Canvas, never=impossible(patterns))),
            [pop.rule(patterns) for pop in POPS],
            hypotheses,
        )
        self._refutations: dict[Figure, Refutation] = {}
        self._abandoned: set[Figure] = set()
        self._drives: Counter[Figure] = Counter()
        self._failures: Counter[Figure] = Counter()

    def run(self) -> dict[Figure, Refutation] | None:
        """The refutations that the roots rest on, unless the calls run out first."""
        while True:
            needed = reached(self._refutations, self._roots)
            if not (waiting := [figure for figure in needed if figure not in self._refutations]):
                return {figure: self._refutations[figure] for figure in needed}
            if self.spent >= self._calls:
                return None
            # Lemmas on earlier moments come last, when they may use the roots.
            figure = min(waiting, key=lambda g: (g not in self._roots, self._drives[g]))
            self._drive(figure, STYLES[(self._seed + self._drives[figure]) % len(STYLES)])
            self._drives[figure] += 1
            if self._drives[figure] > 1 and not (figure in self._roots or self._grounds(figure)):
                self._abandoned.add(figure)
                self._refutations = {
                    g: r for g, r in self._refutations.items() if figure not in r.earlier
                }
            self._refutations = {g: r for g, r in self._refutations.items() if self._grounds(g)}

    def _grounds(self, figure: Figure) -> bool:
        refutation = self._refutations.get(figure)
        return refutation is not None and all(map(self._grounds, refutation.alongside))

    def _depths(self, top: Figure) -> dict[Figure, int]:
        """How far under it each figure is that it uses at its own moment."""
        depths, found = {top: 0}, [top]
        for figure in found:
            for other in self._refutations[figure].alongside if figure in self._refutations else ():
                if other not in depths:
                    depths[other] = depths[figure] + 1
                    found.append(other)
        return depths

    def _drive(self, top: Figure, style: Style) -> None:
        banned, work = {r for r in self._roots if r not in self._refutations}, Counter[Figure]()
        while not self._grounds(top) and self.spent < self._calls:
            depths = self._depths(top)
            waiting = (g for g in depths if g not in self._refutations)
            figure = max(waiting, key=lambda g: (depths[g], g.size))
            lost = sum(calls for g, calls in work.items() if g is not top and not self._grounds(g))
            if lost > _CALLS * (1 + self._drives[top] / 4) or depths[figure] > _DEEPEST:
                return
            work[figure] += self._attempt(
                figure, style, self._prices(figure, style, depths, banned)
            )
            if figure not in self._refutations:
                if figure is top:
                    return
                self._failures[figure] += 1
                banned.add(figure)
                self._refutations = {
                    g: r for g, r in self._refutations.items() if figure not in r.alongside
                }

    def _prices(
        self, figure: Figure, style: Style, depths: Mapping[Figure, int], banned: Collection[Figure]
    ) -> Callable[[Figure, bool], float]:
        above = {figure, *(g for g in self._refutations if figure in self._depths(g))}
        needed = {*reached(self._refutations, [*self._roots, *depths])}

        @cache
        def price(other: Figure, is_earlier: bool) -> float:
            if other in self._abandoned or (not is_earlier and (other in above or other in banned)):
                return inf
            if self._grounds(other) or (is_earlier and other in needed):
                return 0
            if other in self._roots:
                return inf
            full = style.price(self._means.conjectures.kinds[other], other.empty, is_earlier)
            if is_earlier:
                return full
            full *= _PER_DEPTH ** depths[figure] * _PER_FAILURE ** self._failures[other]
            return full * _UNDER_WAY if other in depths else full

        return price

    def _attempt(self, figure: Figure, style: Style, price: Callable[[Figure, bool], float]) -> int:
        """Refute the figure if it can. Returns the calls that it took."""
        tries = self._failures[figure] + self._drives[figure]
        calls = min(_CALLS * (2 + tries) // 2, self._calls - self.spent)
        arguer = Arguer(self._means, figure, style, price, calls)
        with suppress(OutOfEffort):
            self._refutations[figure] = arguer.argue()
        self.spent += max(calls - arguer.calls, 1)
        return calls - arguer.calls
