"""One job of the search: a fixed amount of work on one goal, and on lemmas that might help it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import islice
from random import Random
from typing import NamedTuple

from verifier.proving.conjectures import Guesser
from verifier.proving.diagrams import Diagram
from verifier.proving.induction import at_time, jointly
from verifier.proving.samples import samples
from verifier.proving.terms import Definition, Term, atoms, conjuncts, free, hypotheses
from verifier.proving.workbench import Fact, Limits, Workbench

_GOAL = Limits(room=13, calls=400)
_LEMMA = Limits(room=9, calls=120)
_GUESSES = 4
_JOINED = 5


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
    """The calls of the SAT solver after which no attempt starts."""
    patience: int
    """A factor on the calls in one attempt."""
    seed: int


class Progress(NamedTuple):
    facts: list[Fact]
    spent: int
    seems_false: bool


def work(task: Task) -> Progress:
    prover = _Prover(task)
    prover.run()
    return Progress(prover.bench.facts, prover.bench.spent, task.goal in prover.bench.false)


class _Prover:
    def __init__(self, task: Task) -> None:
        self.task, self.random = task, Random(task.seed)
        self.bench = Workbench(task.definitions, [task.goal, *task.notions], self.random)
        self._known = dict.fromkeys(task.known)
        self._known_at_last_try: dict[Term, int] = {}
        self._wanted: Counter[Term] = Counter()
        """How often each lemma was guessed."""
        self._notions: Sequence[Term] = ()

    def _is_open(self, term: Term) -> bool:
        return term not in self._known and term not in self.bench.false

    @property
    def _goes_on(self) -> bool:
        return self.bench.spent < self.task.effort and self._is_open(self.task.goal)

    def run(self) -> None:
        task = self.task
        for lemma in task.suggested:
            self._pursue(lemma, tries=4, depth=0)
        self._pursue(task.goal, tries=2, depth=0)
        self._notions = task.notions
        while self._goes_on:
            for lemma in task.suggested:
                if self.bench.failures[lemma] < 10:
                    self._pursue(lemma, tries=2, depth=1)
            self._pursue(task.goal, tries=1, depth=2)
            self._pursue_jointly()

    def _pursue(self, term: Term, tries: int, depth: int) -> None:
        """Try to refute the formula. After a failure, go after lemmas down to this depth."""
        for _ in range(tries):
            if not (self._goes_on and self._is_open(term)):
                return
            diagrams = self._attempt(term, _GOAL if term == self.task.goal else _LEMMA)
            for lemma in self._guesses(term, diagrams) if depth and diagrams else ():
                self._pursue(lemma, tries=1, depth=0)
                self._pursue(lemma, tries=1, depth=depth - 1)
                self._pursue(lemma, tries=depth - 1, depth=0)

    def _pursue_jointly(self) -> None:
        """Induct on several failed lemmas at once, dropping each that holds the others back."""
        failed = [t for t in self._wanted if self._is_open(t) and self.bench.failures[t]]
        failed.sort(key=lambda lemma: -self._wanted[lemma] * self.random.random())
        group = sorted(failed[:_JOINED])
        while len(group) > 1 and self._goes_on and self.bench.failures[jointly(group)] < 2:
            joint = jointly(group)
            diagrams = self._attempt(joint, _GOAL) if self._is_open(joint) else []
            if not diagrams:
                for lemma in group if joint in self._known else ():
                    self._pursue(lemma, tries=1, depth=0)
                # Its members now say all that it says.
                self._known.pop(joint, None)
                return
            flat = self.bench.names.flat
            group.remove(max(group, key=lambda t: diagrams[-1].value(flat(at_time(t)), {"t": 0})))

    def _attempt(self, term: Term, limits: Limits) -> list[Diagram]:
        bench, premises = self.bench, list(self._known)
        if term != self.task.goal:
            premises = [p for p in premises if {*hypotheses(p)} <= {*hypotheses(term)}]
        calls = limits.calls * self.task.patience * min(1 + bench.failures[term] // 6, 3)
        count = len(bench.facts)
        diagrams = bench.attempt(term, premises, self._notions, limits._replace(calls=calls))
        self._known_at_last_try[term] = len(self._known)
        if len(bench.facts) > count:
            self._known[term] = None
        return diagrams

    @cached_property
    def _guesser(self) -> Guesser:
        names, goal = self.bench.names, self.task.goal
        conditions = conjuncts(goal[2] if goal[0] == "exists" else goal)
        reached = self.bench.reach([*conditions, *self._notions])
        scope = [name for name in reached if name in names.existentials]
        # What a relation's definition names is better spoken of through the relation.
        inner = {a[0] for d in names.relations.values() if d.parameters for a in atoms(d.body)}
        arity = {n: len(d.parameters) for n, d in names.relations.items() if n in reached}
        arity |= {n: len(names.existentials[n].parameters) for n in scope if n not in inner}
        relations = [n for n, k in arity.items() if 1 <= k <= 3 or (n,) in hypotheses(goal)]
        found = samples(names, scope, self.bench.given)
        return Guesser(names, found, [*self.bench.given, *relations], self.random)

    def _guesses(self, term: Term, diagrams: list[Diagram]) -> list[Term]:
        given = [h for h in hypotheses(term) if h in hypotheses(self.task.goal)]
        chosen = dict.fromkeys([diagrams[0], self.random.choice(diagrams), diagrams[-1]])
        found: dict[Term, None] = {}
        for k in range(1, 5):
            for diagram in chosen:
                guesses = [*islice(self._guesser.guesses(diagram, given, k), 6)]
                self._wanted.update(guesses if k < 3 else ())
                found |= dict.fromkeys(g for g in guesses if g != term and self._is_promising(g))
            if len(found) >= _GUESSES or (k == 3 and found):
                break
        best = sorted(found, key=self._cost)[:_GUESSES]
        self._wanted.update(best)
        return best

    def _is_promising(self, lemma: Term) -> bool:
        """A lemma that failed waits until there is something new to prove it from."""
        due = self._known_at_last_try.get(lemma, 0) + self.bench.failures[lemma] // 2
        return self._is_open(lemma) and len(self._known) >= due

    def _cost(self, lemma: Term) -> int:
        size = sum(1 + len(free(part)) for part in conjuncts(lemma[2]))
        return size + 3 * len(hypotheses(lemma)) + 2 * self.bench.failures[lemma]
