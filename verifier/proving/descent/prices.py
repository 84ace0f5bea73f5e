"""What it costs to rest on a new lemma: a guess at the work of refuting it.

One that ends earlier is cheap, as its own refutation may use the goals. One that ends at the same
moment may only restate the figure that uses it, unless it is a step towards a hypothesis.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from verifier.proving.descent.figures import LEAVING, Region

_PER_ENTRY, _EARLIER, _WITH_PATTERN = 3.0, 0.15, 0.3
_LARGEST = 4
"""Of a lemma that holds no pattern of a hypothesis."""


class Kind(NamedTuple):
    size: int
    has_pattern: bool = False
    """Whether it has all of a hypothesis but the empty regions."""


class Style(NamedTuple):
    """How shy a search is of lemmas that end at the same moment."""

    plain: float
    """A factor on one that holds no pattern."""
    region: float
    """A factor for each of its regions that the order of leaving bounds."""
    more: int
    """How many entries it may have besides a pattern's."""

    def price(self, kind: Kind, empty: Sequence[Region], is_earlier: bool) -> float:
        price = _PER_ENTRY ** (kind.size - 2) * (1 + len(empty) / 2)
        if is_earlier:
            return price * _EARLIER
        count = sum(any(side.order == LEAVING for side in region) for region in empty)
        return price * (_WITH_PATTERN if kind.has_pattern else self.plain) * self.region**count

    def menu(self) -> list[tuple[float, int, bool]]:
        """The least price of a lemma with no pattern, by its size and whether it ends earlier."""
        return _menu(self)


@cache
def _menu(style: Style) -> list[tuple[float, int, bool]]:
    return sorted(
        (style.price(Kind(size), (), is_earlier), size, is_earlier)
        for is_earlier in (True, False)
        for size in range(2, _LARGEST + 1)
    )


STYLES = (Style(3, 10, 0), Style(10, 1, 0), Style(1, 3, 0), Style(10, 10, 1))
