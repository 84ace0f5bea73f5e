"""The search for a proof, in rounds. Each job starts from what the earlier rounds have proved.

Effort is counted in solver calls, and outcomes are read in a fixed order, so the proof that is
found depends neither on the clock nor on the number of workers.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

from verifier.errors import InputError, InternalError, Undecided
from verifier.jobs.pool import Pool
from verifier.proving.batches import TimedOut, in_order
from verifier.proving.plan import Plan, make_plan, relations
from verifier.proving.proof import Proof, Step
from verifier.proving.prover import Fact, Task, work
from verifier.proving.terms import Term, hypotheses
from verifier.proving.theory import OutsideMethod
from verifier.syntax.claims import Claim

EFFORT = 250_000
"""The calls of the SAT solver after which no new round starts."""

_ROUNDS = (1_500, 4_000, 8_000, 12_000)
"""The calls in each job of the first rounds. Later rounds are like the last."""
_JOBS_IN_A_ROUND = 4


@dataclass(frozen=True)
class Attempt:
    proof: Proof | None
    proved: tuple[str, ...] = ()
    remaining: tuple[str, ...] = ()
    reason: str = ""
    """Why there is no proof."""


def search(
    claim: Claim,
    pool: Pool,
    deadline: float | None,
    progress: Callable[[str], None],
    effort: int = EFFORT,
) -> Attempt:
    """Look for a proof until `deadline`, a value of `time.monotonic`, or the end of the effort."""
    state = None
    try:
        with in_order(pool, [partial(make_plan, claim)], deadline) as outcomes:
            state = _Search(_value(next(outcomes)), progress)
        reason = state.run(pool, deadline, effort)
    except OutsideMethod as outside:
        reason = f"the claim is outside the method: {outside}"
    except TimedOut:
        reason = "the search timed out"
    except Undecided as undecided:
        reason = str(undecided)
    return state.attempt(reason) if state else Attempt(None, reason=reason)


def _value(outcome: Any) -> Any:
    if isinstance(outcome, Undecided | InputError | InternalError):
        raise outcome
    return outcome


class _Search:
    def __init__(self, plan: Plan, progress: Callable[[str], None]) -> None:
        self._plan, self._progress = plan, progress
        self._facts: dict[Term, Fact] = {}
        self._false: set[Term] = set()
        self._relations: dict[Term, frozenset[str]] = {}

    def _open(self, only_required: bool) -> list[Term]:
        return [
            goal
            for goal, target in self._plan.targets.items()
            if goal not in self._facts and (target.is_required or not only_required)
        ]

    def run(self, pool: Pool, deadline: float | None, effort: int) -> str:
        """Prove what can be proved, and say why the rest was not."""
        spent, targets = 0, self._plan.targets
        for number in count():
            goals = [goal for goal in self._open(False) if goal not in self._false]
            if not self._open(True):
                break
            if spent >= effort:
                return "the search ran out of effort"
            self._progress(f"round {number + 1}: {len(self._open(True))} goals to prove")
            copies = max(1, _JOBS_IN_A_ROUND // len(goals)) if number else 1
            calls = min(_ROUNDS[min(number, len(_ROUNDS) - 1)], effort)
            if number:
                calls = min(calls, max(_ROUNDS[0], (effort - spent) // len(goals)))
            jobs = [(goal, 100 * number + copy) for copy in range(copies) for goal in goals]
            tasks = self._tasks(jobs, tuple(self._facts), calls)
            with in_order(pool, (partial(work, task) for task in tasks), deadline) as outcomes:
                for (goal, _), outcome in zip(jobs, outcomes, strict=True):
                    facts, cost, seems_false = _value(outcome)
                    spent += cost
                    for fact in facts:
                        self._learn(fact)
                    if seems_false and targets[goal].is_required:
                        return "a goal seems to be false; check the claim to a greater length"
                    self._false |= {goal} if seems_false else set()
                    if all(goal in self._facts for goal in goals if targets[goal].is_required):
                        break
        return ""

    def _learn(self, fact: Fact) -> None:
        if fact.term not in self._facts:
            self._facts[fact.term] = fact
            if fact.term in self._plan.targets:
                self._progress(f"proved: {self._plan.targets[fact.term].words}")

    def _reach(self, term: Term) -> frozenset[str]:
        if term not in self._relations:
            self._relations[term] = frozenset(relations(self._plan.definitions, [term]))
        return self._relations[term]

    def _tasks(
        self, jobs: list[tuple[Term, int]], known: tuple[Term, ...], calls: int
    ) -> Iterator[Task]:
        plan = self._plan
        for goal, seed in jobs:
            ours = self._reach(goal)
            useful = [
                term
                for term in known
                if self._reach(term) <= ours and {*hypotheses(term)} <= {*hypotheses(goal)}
            ]
            # A user's lemma may bring in other machines and patterns, so some jobs go without.
            if (seed + seed // 100) % 2:
                useful += [t for t in known if t not in useful and self._is_users(t)]
            lemmas = [t for a in plan.advice for t in a.lemmas if self._reach(t) <= ours]
            notions = [
                notion
                for advice in plan.advice
                if self._reach(advice.notions[-1]) <= ours
                for notion in advice.notions
            ]
            needed = relations(plan.definitions, [goal, *useful])
            definitions = {name: plan.definitions[name] for name in needed}
            yield Task(definitions, goal, (*useful,), (*lemmas,), (*notions,), calls, seed)

    def _is_users(self, term: Term) -> bool:
        target = self._plan.targets.get(term)
        return (
            target is not None
            and target.name.owner.startswith("lemma")
            and not (
                target.uses_knuth
                and any(self._plan.targets[g].name.owner == "knuth" for g in self._open(False))
            )
        )

    def attempt(self, reason: str) -> Attempt:
        targets, remaining = self._plan.targets, self._open(True)
        proved = tuple(target.words for goal, target in targets.items() if goal in self._facts)
        if remaining:
            return Attempt(
                None, proved, tuple(targets[goal].words for goal in self._open(False)), reason
            )
        return Attempt(self._proof(), proved)

    def _proof(self) -> Proof:
        """The required goals and what they rest on, each after its premises."""
        targets = self._plan.targets
        numbers: dict[Term, int] = {}
        steps: list[Step] = []

        def write(term: Term) -> int:
            if term not in numbers:
                uses = tuple(map(write, self._facts[term].premises))
                name = targets[term].name if term in targets else term
                steps.append(Step(name, uses, self._facts[term].argument))
                numbers[term] = len(steps)
            return numbers[term]

        for goal, target in targets.items():
            if target.is_required:
                write(goal)
        if any(targets[term].uses_knuth for term in numbers if term in targets):
            for goal, target in targets.items():
                if target.name.owner == "knuth":
                    write(goal)
        uses_lemmas = any(map(self._is_users, numbers))
        lemmas = tuple((lemma.name, lemma.origin) for lemma in self._plan.lemmas if uses_lemmas)
        return Proof(tuple(steps), lemmas)
