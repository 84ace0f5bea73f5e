"""One job of the search: a fixed amount of work on one goal, and on lemmas that might help it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from random import Random
from typing import NamedTuple

from verifier.proving import smtlib
from verifier.proving.conjectures import Guesser
from verifier.proving.diagrams import Diagram
from verifier.proving.grounding import Choice, GaveUp, Grounding
from verifier.proving.hints import Cores, Transcript
from verifier.proving.induction import Induction
from verifier.proving.names import Extreme, Names, disorder
from verifier.proving.proof import Argument
from verifier.proving.samples import samples
from verifier.proving.tableau import Counterexample, Refutation, Tableau
from verifier.proving.terms import Definition, Term, atoms, conjuncts, hypotheses
from verifier.proving.theory import GIVEN_ORDERS

_GOAL_ROOM, _LEMMA_ROOM = 13, 8
"""How many entries a branch may name besides those of the counterexample."""
_GOAL_CALLS, _LEMMA_CALLS = 400, 120
_GUESSES = 4


class Fact(NamedTuple):
    """A formula that z3 has confirmed to be impossible, given that its premises are."""

    term: Term
    premises: tuple[Term, ...]
    argument: Argument


class Task(NamedTuple):
    definitions: Mapping[str, Definition]
    goal: Term
    known: tuple[Term, ...]
    """Formulas already refuted."""
    suggested: tuple[Term, ...]
    """Formulas that are worth refuting first."""
    notions: tuple[Term, ...]
    """Existential formulas that lemmas may speak of."""
    effort: int
    """The most calls of the SAT solver."""
    seed: int


class Progress(NamedTuple):
    facts: list[Fact]
    spent: int
    seems_false: bool


def work(task: Task) -> Progress:
    prover = _Prover(task)
    with suppress(GaveUp):
        prover.run()
    return Progress(prover.facts, prover.spent, task.goal in prover.false)


class _Prover:
    def __init__(self, task: Task) -> None:
        self.task, self.random, self.names = task, Random(task.seed), Names(task.definitions)
        self.known, self.facts, self.spent = list(task.known), list[Fact](), 0
        self.false: set[Term] = set()
        self._failures: Counter[Term] = Counter()
        self._last_tried: dict[Term, int] = {}
        self._inductions: dict[Term, Induction] = {}
        self._flat: dict[Term, tuple[Term, list[str]]] = {}
        self._notions: Sequence[Term] = ()
        reached = self._reach([task.goal, *task.known, *task.notions])
        self._given = [order for order in GIVEN_ORDERS if order in (*reached, *GIVEN_ORDERS[:2])]
        self._eager = [name for name in reached if self._is_small(name)]
        self._cores: dict[bool, Cores] = {}

    def _is_small(self, name: str) -> bool:
        e = self.names.existentials.get(name)
        return e is not None and bool(e.parameters) and len(e.parameters + e.bound) <= 3

    def _flattened(self, term: Term) -> tuple[Term, list[str]]:
        """The formula with its existentials named, and all the names that it depends on."""
        if term not in self._flat:
            pending, reached = [self.names.flat(term)], dict[str, None]()
            for part in pending:
                for name, *_ in atoms(part):
                    meaning = self.names.existentials.get(name) or self.names.relations.get(name)
                    pending += [meaning.body] if meaning and name not in reached else []
                    reached[name] = None
            self._flat[term] = pending[0], list(reached)
        return self._flat[term]

    def _reach(self, terms: Iterable[Term]) -> list[str]:
        return list(dict.fromkeys(name for term in terms for name in self._flattened(term)[1]))

    @property
    def _is_over(self) -> bool:
        goal = self.task.goal
        return self.spent >= self.task.effort or goal in self.known or goal in self.false

    def run(self) -> None:
        for lemma in self.task.suggested:
            self._pursue(lemma, tries=4, depth=0)
        self._pursue(self.task.goal, tries=2, depth=0)
        self._notions = self.task.notions
        while not self._is_over:
            for lemma in self.task.suggested:
                if self._failures[lemma] < 12:
                    self._pursue(lemma, tries=2, depth=1)
            self._pursue(self.task.goal, tries=1, depth=2)

    def _pursue(self, term: Term, tries: int, depth: int) -> None:
        """Try to refute the formula. After a failure, go after lemmas down to this depth."""
        for _ in range(tries):
            if self._is_over or term in self.known or term in self.false:
                return
            diagrams = self._attempt(term)
            if depth and diagrams:
                for lemma in self._guesses(term, diagrams):
                    self._pursue(lemma, tries=2, depth=0)
                    if depth > 1 and self._failures[lemma] <= 6:
                        self._pursue(lemma, tries=2, depth=depth - 1)

    @cached_property
    def _guesser(self) -> Guesser:
        names, goal = self.names, self.task.goal
        reached = self._reach(
            [*conjuncts(goal[2] if goal[0] == "exists" else goal), *self._notions]
        )
        scope = [name for name in reached if name in names.existentials]
        # What a relation's definition names is better spoken of through the relation.
        inner = {a[0] for d in names.relations.values() if d.parameters for a in atoms(d.body)}
        arity = {n: len(d.parameters) for n, d in names.relations.items() if n in reached}
        arity |= {n: len(names.existentials[n].parameters) for n in scope if n not in inner}
        relations = [n for n, k in arity.items() if 1 <= k <= 3 or (n,) in hypotheses(goal)]
        found = samples(names, scope, self._given)
        return Guesser(names, found, ["=", *self._given, *relations], self.random)

    def _guesses(self, term: Term, diagrams: list[Diagram]) -> list[Term]:
        given = [h for h in hypotheses(term) if h in hypotheses(self.task.goal)]
        chosen = [diagrams[0], self.random.choice(diagrams), diagrams[-1]]
        found: dict[Term, None] = {}
        for k in range(1, 5):
            for diagram in dict.fromkeys(chosen):
                guesses = islice(self._guesser.guesses(diagram, given, k), 6)
                found |= dict.fromkeys(g for g in guesses if g != term and self._is_promising(g))
            if len(found) >= _GUESSES or (k == 3 and found):
                break
        return sorted(found, key=lambda g: (self._failures[g], len(self._words(g))))[:_GUESSES]

    def _words(self, term: Term) -> list[str]:
        flat = self._flattened(term)[0]
        body = self.names.existentials[flat[0]].body if term[0] == "exists" else flat
        return [word for atom in atoms(body) for word in atom]

    def _is_promising(self, lemma: Term) -> bool:
        if lemma in self.false or lemma in self.known:
            return False
        # A lemma that failed waits until there is something new to prove it from.
        return len(self.known) >= self._last_tried.get(lemma, 0) + self._failures[lemma] // 2

    def _premises(self, term: Term) -> list[Term]:
        """A lemma is of no use where the goal's hypotheses that it needs are not given."""
        lacking = {*hypotheses(self.task.goal)} - {*hypotheses(term)}
        foreign = {h for k in self.known for h in hypotheses(k)} - {*hypotheses(term)}
        unmet = lacking if term == self.task.goal else foreign
        return [known for known in self.known if not unmet & {*hypotheses(known)}]

    def _attempt(self, term: Term) -> list[Diagram]:
        """One tableau for the formula. If it fails, the diagrams that it could not refute."""
        is_goal, premises = term == self.task.goal, self._premises(term)
        reached = self._reach([term, *premises, *self._notions])
        scope = [name for name in reached if name in self.names.existentials]
        if is_goal not in self._cores:
            self._cores[is_goal] = Cores(Grounding(self.names, self._given, self._eager))
        cores = self._cores[is_goal]
        grounding, flat = cores.grounding, self._flattened(term)[0]
        orders = self._given + [name for name in reached if disorder(name) in premises]
        size = len(term[1]) if term[0] == "exists" else 1
        boost = 1 + self._failures[term] // 8
        tableau = Tableau(
            grounding,
            scope,
            {name: self._extremes(name, orders, self._failures[term]) for name in scope},
            self.random,
            room=size + (_GOAL_ROOM if is_goal else _LEMMA_ROOM),
            allowance=(_GOAL_CALLS if is_goal else _LEMMA_CALLS) * min(boost, 4),
        )
        grounding.using(size)
        denials = {-grounding.literal(self._flattened(p)[0], {}): p for p in premises}
        root = None
        if term[0] == "exists":
            closed = self.names.existentials[flat[0]]
            induction = self._inductions.setdefault(term, Induction(closed, self.random))
            root = Choice(flat[0], (), (*range(size),), induction.choose(self._given * 2 + orders))
        supposed = grounding.selector(root) if root else grounding.literal(flat, {})
        try:
            refutation = tableau.refute([supposed, *denials], [0] * size, [root] if root else [])
            used = tuple(p for literal, p in denials.items() if literal in refutation.rests_on)
            self._record(term, used, root, refutation, Transcript(cores, scope))
        except Counterexample:
            self.false.add(term)
        except GaveUp:
            self._failures[term] += 1
            self._last_tried[term] = len(self.known)
            if root and tableau.diagrams:
                induction.learn(tableau.diagrams[-1])
            return tableau.diagrams
        finally:
            self.spent += tableau.spent + 1
        return []

    def _extremes(self, name: str, orders: list[str], failures: int) -> tuple[Extreme, ...]:
        """Witnesses are the leftmost at first, and more and more often some other extreme."""
        _, bound, body, _ = self.names.existentials[name]
        mentioned = [atom[0] for atom in atoms(body) if atom[0] in orders]
        entries = list(range(len(bound)))
        if self.random.random() >= min(0.5, 0.15 * failures):
            return tuple(Extreme(i, (mentioned or orders)[0], True) for i in entries)
        self.random.shuffle(entries)
        pick, coin = self.random.choice, self.random.random
        return tuple(Extreme(i, pick(mentioned + orders), coin() < 0.5) for i in entries)

    def _record(
        self,
        term: Term,
        premises: tuple[Term, ...],
        root: Choice | None,
        refutation: Refutation,
        transcript: Transcript,
    ) -> None:
        transcript.add(root, refutation, {}, {})
        argument = transcript.argument(self.task.definitions, [term, *premises])
        text = smtlib.problem(self.task.definitions, term, premises, argument)
        if smtlib.solve(text) != "unsat":
            raise RuntimeError("DEBUG z3 refused")
        self.known.append(term)
        self.facts.append(Fact(term, premises, argument))
