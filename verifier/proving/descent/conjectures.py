"""New figures: parts of a diagram that no sample has."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np

from verifier.compiled.figures import parts
from verifier.compiled.jit import Ints, zeros
from verifier.logic.formulas import Entries
from verifier.proving.descent.atlas import Atlas, Embedding
from verifier.proving.descent.canvas import Diagram
from verifier.proving.descent.figures import Comparison, Figure, Region, Side, laid
from verifier.proving.descent.prices import Kind, Style
from verifier.proving.descent.samples import Samples
from verifier.proving.descent.weakening import Weakener

_SLOTS = 1_000_003


class _Sight(NamedTuple):
    diagram: Diagram
    empty: Sequence[Region]
    guessed: Sequence[Region]
    """More regions, which might be shown to be empty."""


@cache
def _subsets(count: int, size: int, has_first: bool) -> Ints:
    found = [subset for subset in combinations(range(count), size) if (subset[0] == 0) == has_first]
    return np.array(found[::-1], np.int64).reshape(-1, size)


def _bounds(sight: _Sight) -> Ints:
    """The nearest entry on each side of each region, as `parts` reads them."""
    rows = []
    for region in (*sight.empty, *sight.guessed):
        row = [-1] * 6
        for order, x, is_before in region:
            rank, y = sight.diagram.ranks[order], row[2 * order + is_before]
            if y < 0 or (rank[x] < rank[y]) == is_before:
                row[2 * order + is_before] = x
        rows.append(row)
    return np.array(rows, np.int64).reshape(-1, 6)


@cache
def _region(code: int) -> Region:
    digits = ((k, code >> 4 * k & 15) for k in range(6))
    return tuple(sorted(Side(k // 2, digit - 1, k % 2 == 1) for k, digit in digits if digit))


def _part(diagram: Diagram, entries: Entries, codes: Sequence[int]) -> Figure:
    said = tuple(
        Comparison(order, i, j)
        for order, rank in enumerate(diagram.ranks)
        for i, j in permutations(range(len(entries)), 2)
        if rank[entries[i]] < rank[entries[j]]
    )
    return Figure(len(entries), said, tuple(map(_region, codes)))


class Conjectures:
    def __init__(
        self, atlas: Atlas, samples: Samples, hypotheses: Collection[Figure], seed: int
    ) -> None:
        self.kinds: dict[Figure, Kind] = {}
        self._atlas, self._samples, self._hypotheses = atlas, samples, hypotheses
        self._weakener = Weakener(samples, seed)
        self._tried = zeros(_SLOTS), zeros(_SLOTS)
        """Hashes of the parts that were tried: plainly, and for the pattern in them."""

    def new(
        self,
        diagram: Diagram,
        empty: Sequence[Region],
        guessed: Sequence[Region],
        embeddings: Sequence[Embedding],
        style: Style,
        allowance: Callable[[], float],
    ) -> Iterator[list[Embedding]]:
        """Add figures to the atlas while the allowance covers them, and yield where each lies."""
        sight, closed = _Sight(diagram, empty, guessed), [e for e in embeddings if not e.is_open]
        latest_first, bounds = np.array(diagram.latest_first), cache(lambda: _bounds(sight))

        def add(whole: Figure, kept: Sequence[Comparison], kind: Kind) -> list[Embedding]:
            figure = self._weakener.weakened(whole, kept)
            if not (figure and self._atlas.admits(figure)):
                return []
            self.kinds[figure], number = kind, self._atlas.add(figure)
            found = self._atlas.embeddings(diagram, [*empty, *guessed], number)
            closed.extend(e for e in found if not e.is_open)
            return found

        for price, size, is_earlier in style.menu():
            if price <= allowance():
                subsets = latest_first[_subsets(len(latest_first), size, not is_earlier)]
                for whole, _ in self._unseen(sight, bounds(), subsets, closed, self._tried[0]):
                    yield add(whole, (), Kind(size))
                    if price > allowance():
                        break
        for more, (pattern, is_open, on) in product(range(style.more + 1), embeddings):
            if guessed or not (is_open and pattern in self._hypotheses and 0 in on):
                continue
            kind = Kind(pattern.size + more, has_pattern=True)
            if (price := style.price(kind, (), is_earlier=False)) <= allowance():
                others = combinations([x for x in diagram.points if x not in on], more)
                rows = [[x for x in diagram.latest_first if x in on or x in o] for o in others]
                subsets = np.array(rows, np.int64).reshape(-1, kind.size)
                for whole, at in self._unseen(sight, bounds(), subsets, [], self._tried[1]):
                    yield add(whole, laid(pattern.essentials, [*map(at.index, on)]), kind)
                    if price > allowance():
                        break

    def _unseen(
        self, sight: _Sight, bounds: Ints, subsets: Ints, known: list[Embedding], tried: Ints
    ) -> Iterator[tuple[Figure, Entries]]:
        """All that the diagram says of each subset that is new, and that no sample has.

        A subset that holds a known figure is not new. The caller may add to those meanwhile.
        """
        diagram, empty, guessed = sight
        sets = np.array([*{sum({1 << x for x in e.on}) for e in known}], np.int64)
        out, count = zeros(len(subsets), 2 + len(bounds)), len(known)
        found = parts(subsets, diagram.states, diagram.rank_array, bounds, sets, tried, out)
        for k, key, *codes in out[:found].tolist():
            entries = tuple(subsets[k].tolist())
            if tried[key % _SLOTS] == key or any({*e.on} <= {*entries} for e in known[count:]):
                continue
            tried[key % _SLOTS] = key
            sure = sorted({*codes[: len(empty)]} - {0})
            unsure = sorted({*codes[len(empty) :]} - {0, *sure})
            if self._samples.show(whole := _part(diagram, entries, [*unsure, *sure])):
                continue
            if not guessed:
                yield whole, entries
            for code in unsure:
                if not self._samples.show(figure := _part(diagram, entries, [code, *sure])):
                    yield figure, entries
