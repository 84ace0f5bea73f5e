"""Refuting one figure, at the earliest moment at which any figure occurs.

A diagram is closed by a hypothesis, by a figure that ends earlier, by one that ends at the same
moment and does not rest on this one, or by a lesser occurrence of this one. If none is cheap
enough, a rule names more entries.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from itertools import chain, permutations, product
from math import inf
from typing import NamedTuple, TypeAlias

from verifier.compiled.figures import WIDEST
from verifier.logic.formulas import Entries
from verifier.logic.gates import TRUE
from verifier.proving.descent.atlas import Atlas, Embedding
from verifier.proving.descent.canvas import Canvas, Clause, Diagram, literals, negated
from verifier.proving.descent.conjectures import Conjectures
from verifier.proving.descent.figures import (
    ORDERS,
    POSITION,
    Comparison,
    Figure,
    Region,
    Side,
    inside,
    laid,
    moved,
)
from verifier.proving.descent.prices import Style
from verifier.proving.descent.rankings import move, ranking, replacements
from verifier.proving.descent.refutations import Appeal, Branch, Closing, Refutation, lemmas
from verifier.proving.descent.rules import FIRST, Rule, rule_of

_SCHEDULE = (1, 8), (1, 30), (2, 8), (2, 30), (1, 200), (2, 200)
"""How many rules may be nested, and what the new lemmas may cost, in each try at a diagram."""
_NEW_MOVE, _TRIFLE = 2, 3
"""The price of a new way to a lesser occurrence, and a price that is not worth bettering."""
_DEBTS, _FEW = 30, 3


class OutOfEffort(Exception):
    pass


class Means(NamedTuple):
    """What all the arguments of a campaign share."""

    atlas: Atlas
    conjectures: Conjectures
    canvas: Callable[[int], Canvas]
    pops: Sequence[Rule]
    hypotheses: Collection[Figure]


class Scene(NamedTuple):
    """What is known of the entries named so far."""

    size: int
    given: list[int]
    empty: tuple[Region, ...]
    pinned: list[int]
    """The diagram that led here."""


class Account(NamedTuple):
    """What an argument has taken on so far."""

    cost: float = 0
    lemmas: frozenset[tuple[Figure, bool]] = frozenset()
    """Each with whether it ends earlier."""
    moves: frozenset[int] = frozenset()
    """To the lesser occurrences that it uses."""


class _Offer(NamedTuple):
    figure: Figure
    on: Entries
    account: Account


_Closed: TypeAlias = tuple[Closing, Account]
_Closer: TypeAlias = Callable[[Scene, Diagram, Account], _Closed | None]


def _never(scene: Scene, diagram: Diagram, account: Account) -> None:
    return None


def _has_first(figure: Figure) -> bool:
    return any(region == (Side(POSITION, region[0].entry, True),) for region in figure.empty)


@dataclass
class Arguer:
    means: Means
    figure: Figure
    style: Style
    price: Callable[[Figure, bool], float]
    """Of resting on another figure, given whether it ends earlier."""
    calls: int
    _served: list[Appeal] = field(default_factory=list)
    """The rules that closed the outermost diagrams, latest first."""

    def argue(self) -> Refutation:
        """Raises `OutOfEffort` if it finds none."""
        figure, given = self.figure, self.means.hypotheses
        scene = Scene(figure.size, literals(figure.essentials), figure.empty, [])
        if _has_first(figure) or not any(map(_has_first, given)):
            found = self._refute(scene, Account(), self._insist)
        else:
            closed = self._pay(scene, Appeal(FIRST, (0,)), [], Account(), self._insist)
            found = closed and ((closed[0],), [], closed[1])
        if not found:
            raise OutOfEffort
        closings, _, account = found
        used = lemmas(closings, True, given), lemmas(closings, False, [figure, *given])
        return Refutation(closings, ranking(account.moves) or (), *used)

    def _insist(self, scene: Scene, diagram: Diagram, account: Account) -> _Closed | None:
        """Rule out an outermost diagram, with ever more means."""
        tries = [(1, 0, None), (2, _TRIFLE, self._served[:_FEW])]
        for depth, allowance, only in (*tries, *((*step, None) for step in _SCHEDULE)):
            limit = account.cost + allowance
            if found := self._close(scene, diagram, account, depth, limit, True, only):
                if found[0].branches and found[0].appeal not in self._served:
                    self._served.insert(0, found[0].appeal)
                return found
        return None

    def _refute(
        self, scene: Scene, account: Account, close: _Closer
    ) -> tuple[tuple[Closing, ...], list[int], Account] | None:
        """The closings that leave no diagram, and what they need of the pinned one."""
        canvas, closings = self.means.canvas(scene.size), dict[Clause, Closing]()
        empty = [negated(inside(region, z)) for region in scene.empty for z in range(scene.size)]
        while self.calls > 0:
            self.calls -= 1
            clauses = [*empty, *closings]
            if not canvas.solve(scene.given, clauses, scene.pinned):
                used, core = canvas.core(clauses, scene.pinned)
                needed = [literal for literal in core if literal not in scene.given]
                return tuple(closings[c] for c in used if c in closings), needed, account
            if not (found := close(scene, canvas.diagram(), account)):
                return None
            closing, account = found
            closings[closing.clause] = closing
        raise OutOfEffort

    def _close(
        self,
        scene: Scene,
        diagram: Diagram,
        account: Account,
        depth: int,
        limit: float,
        is_outermost: bool = False,
        only: Collection[Appeal] | None = None,
    ) -> _Closed | None:
        """Rule out the diagram within the limit: if it is outermost, as cheaply as it can."""

        def deeper(inner: Scene, drawn: Diagram, so_far: Account) -> _Closed | None:
            return self._close(inner, drawn, so_far, depth - 1, limit)

        embeddings = self.means.atlas.embeddings(diagram, scene.empty)
        found = self._plain(scene, diagram, embeddings, account, limit)
        if not found or found[1].cost > account.cost + _TRIFLE:
            bound = found[1].cost - 1e-6 if found else limit
            found = self._extremal(scene, diagram, embeddings, account, bound) or found
        debts = self._debts(diagram, embeddings, account) if depth else []
        if is_outermost:
            debts.sort(key=lambda debt: debt[0] not in self._served)
        for appeal, offered in debts:
            if found and (found[1].cost <= account.cost + _TRIFLE or not is_outermost):
                break
            if found:
                limit = 0.8 * found[1].cost + 0.2 * account.cost
            if offered.cost <= limit and (only is None or appeal in only):
                found = self._take(scene, diagram, appeal, offered, deeper, depth == 1) or found
        return found

    def _offers(
        self, embeddings: Sequence[Embedding], is_open: bool, diagram: Diagram, account: Account
    ) -> list[_Offer]:
        """Those of the open embeddings, or of the closed, that may be used, and at what cost."""
        offers = []
        for figure, _, on in (e for e in embeddings if e.is_open == is_open):
            cost, taken, moves = account
            if figure is self.figure and not on[0]:
                if (step := move(diagram.rows, on)) not in moves:
                    cost, moves = cost + _NEW_MOVE, moves | {step}
                    if ranking(moves) is None:
                        continue
            elif figure not in self.means.hypotheses:
                if (price := self.price(figure, on[0] > 0)) == inf:
                    continue
                if price and (figure, on[0] > 0) not in taken:
                    cost, taken = cost + price, taken | {(figure, on[0] > 0), (figure, True)}
            offers.append(_Offer(figure, on, Account(cost, taken, moves)))
        return offers

    def _cheapest(
        self, embeddings: Sequence[Embedding], diagram: Diagram, account: Account, limit: float
    ) -> list[tuple[Appeal, Account]]:
        """A few closed embeddings within the limit. At one price, the most general come first."""

        def burden(offer: _Offer) -> tuple[float, int, int]:
            figure, on, account = offer
            conditions = 10 if figure is self.figure and not on[0] else on[0] > 0
            return account.cost, figure.size + conditions, len(figure.empty)

        offers = sorted(self._offers(embeddings, False, diagram, account), key=burden)[:_FEW]
        return [(Appeal(f, on), offered) for f, on, offered in offers if offered.cost <= limit]

    def _plain(
        self,
        scene: Scene,
        diagram: Diagram,
        embeddings: list[Embedding],
        account: Account,
        limit: float,
    ) -> _Closed | None:
        """By the cheapest figure, old or new, that lies in the diagram with its regions empty."""
        best = None
        new = self.means.conjectures.new(
            diagram, scene.empty, (), embeddings, self.style, lambda: limit - account.cost
        )
        for some in chain([embeddings], new):
            if offers := self._cheapest(some, diagram, account, limit):
                best, limit = offers[0], offers[0][1].cost - 1e-6
        return best and self._take(scene, diagram, *best, _never)

    def _extremal(
        self,
        scene: Scene,
        diagram: Diagram,
        embeddings: list[Embedding],
        account: Account,
        limit: float,
    ) -> _Closed | None:
        """By a figure with a region in which an entry would make a lesser occurrence."""
        guessed = [
            region
            for region, step in replacements(self.figure)
            if ranking(account.moves | {step}) is not None and diagram.is_empty(region)
        ]
        if not guessed:
            return None

        def lesser(inner: Scene, drawn: Diagram, so_far: Account) -> _Closed | None:
            there = self.means.atlas.embeddings(drawn, inner.empty)
            offers = self._cheapest(there, drawn, so_far, limit + 2 * _NEW_MOVE)
            return self._take(inner, drawn, *offers[0], _never) if offers else None

        was_open = {(e.figure, e.on) for e in embeddings if e.is_open}
        now = self.means.atlas.embeddings(diagram, [*scene.empty, *guessed])
        new = self.means.conjectures.new(
            diagram, scene.empty, guessed, embeddings, self.style, lambda: limit - account.cost
        )
        for some in chain([[e for e in now if (e.figure, e.on) in was_open]], new):
            for offer in self._cheapest(some, diagram, account, limit):
                if found := self._take(scene, diagram, *offer, lesser):
                    return found
        return None

    def _debts(
        self, diagram: Diagram, embeddings: Sequence[Embedding], account: Account
    ) -> list[tuple[Appeal, Account]]:
        """Appeals that name more entries, with the likeliest first."""
        offers = self._offers(embeddings, True, diagram, account)
        offers.sort(key=lambda offer: (offer.account.cost, len(offer.figure.empty)))
        position, _, leaving = diagram.ranks
        gone = sorted(
            (
                max(x, w) < self.figure.size,
                leaving[w] - leaving[x] + position[w] - position[x],
                x,
                w,
            )
            for x, w in permutations(diagram.points, 2)
            if position[x] < position[w] and leaving[x] < leaving[w]
        )
        return [
            *((Appeal(figure, on), offered) for figure, on, offered in offers[:_DEBTS]),
            *((Appeal(rule, pair[2:]), account) for pair, rule in product(gone, self.means.pops)),
        ]

    def _take(
        self,
        scene: Scene,
        diagram: Diagram,
        appeal: Appeal,
        account: Account,
        close: _Closer,
        tries_extremes: bool = False,
    ) -> _Closed | None:
        """Make an appeal that fits the diagram."""
        source, on = appeal
        condition: list[Comparison] = []
        if source is self.figure and not on[0]:
            pairs = ((y, x) for x, y in enumerate(on) if x != y)
            condition = [
                c for pair, o in product(pairs, ORDERS) for c in diagram.comparison(o, *pair)
            ]
        elif isinstance(source, Figure) and source not in self.means.hypotheses and on[0]:
            condition = [Comparison(POSITION, on[0], 0)]
        pinned = scene._replace(pinned=diagram.literals)
        return self._pay(pinned, appeal, condition, account, close, tries_extremes)

    def _pay(
        self,
        scene: Scene,
        appeal: Appeal,
        condition: Sequence[Comparison],
        account: Account,
        close: _Closer,
        tries_extremes: bool = False,
    ) -> _Closed | None:
        """Refute each case of the appeal."""
        source, on = appeal
        rule = rule_of(source) if isinstance(source, Figure) else source
        if any(scene.size + case.new >= WIDEST for case in rule.cases):
            return None
        needed = literals([*laid(rule.comparisons, on), *condition])
        given, branches = scene.given + needed, list[Branch]()
        for i, case in enumerate(rule.cases):
            at = (*on, *range(scene.size, scene.size + case.new))
            said = given + literals(laid(case.comparisons, at))
            empty = (*scene.empty, *(moved(region, at) for region in case.empty))
            options: dict[Side | None, tuple[Region, ...]] = {None: empty}
            if tries_extremes and isinstance(source, Figure):
                sides = (Side(o, scene.size, b) for o, b in product(ORDERS, (True, False)))
                options |= {side: (*empty, (*moved(source.empty[i], on), side)) for side in sides}
            for extreme, regions in options.items():
                inner = Scene(scene.size + case.new, said, regions, scene.pinned)
                if found := self._refute(inner, account, close):
                    branches.append(Branch(extreme, found[0]))
                    needed, account = needed + found[1], found[2]
                    break
            else:
                return None
        clause = tuple(sorted({-k for k in needed if k not in scene.given and k != TRUE}))
        return Closing(appeal, tuple(branches), clause), account
