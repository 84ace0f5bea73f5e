"""The figures met so far, and where they lie in a diagram."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from verifier.compiled.figures import WIDEST, embeddings, vacancies
from verifier.compiled.jit import zeros
from verifier.logic.formulas import Entries
from verifier.proving.descent.canvas import Diagram
from verifier.proving.descent.figures import LARGEST, MOST_REGIONS, Figure, Region, region_masks

_MOST_NEW, _MOST_EMBEDDINGS = 2_000, 3_000


class Embedding(NamedTuple):
    figure: Figure
    is_open: bool
    """Whether one of its regions may hold an entry that the diagram does not show."""
    on: Entries


class Atlas:
    def __init__(self, figures: Sequence[Figure]) -> None:
        room, widest = len(figures) + _MOST_NEW, LARGEST + 1
        self._figures: list[Figure] = []
        self._masks, self._shapes = zeros(room, widest + MOST_REGIONS, widest), zeros(room, 2)
        self._out, self._scratch = zeros(_MOST_EMBEDDINGS, 2 + widest), zeros(3, WIDEST)
        self._room = zeros(WIDEST + 1, WIDEST + 1)
        for figure in figures:
            self.add(figure)

    def admits(self, figure: Figure) -> bool:
        return len(self._figures) < len(self._shapes) and len(figure.empty) <= MOST_REGIONS

    def add(self, figure: Figure) -> int:
        """Returns its number."""
        k, (rows, size) = len(self._figures), figure.masks.shape
        self._masks[k, :rows, :size], self._shapes[k] = figure.masks, (size, rows - size)
        self._figures.append(figure)
        return k

    def embeddings(
        self, diagram: Diagram, empty: Iterable[Region], first: int = 0
    ) -> list[Embedding]:
        """Of the figures from the one numbered `first` on, given that these regions are empty."""
        n, figures, ranks = diagram.size, self._figures, diagram.rank_array
        regions = np.array([region_masks(r, n) for r in empty], np.int64).reshape(-1, n)
        vacancies(ranks, n, regions, self._room, self._scratch)
        known = self._masks, self._shapes[: len(figures)], first
        count = embeddings(*known, diagram.near, ranks, self._room, self._out, self._scratch)
        return [
            Embedding(figures[row[0]], row[1] > 0, tuple(row[2 : 2 + figures[row[0]].size]))
            for row in self._out[:count].tolist()
        ]
