"""What the search sets out to prove, with the lemmas and notions that it starts from."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from verifier.errors import InputError
from verifier.logic import formulas as f
from verifier.logic.machines import Run
from verifier.logic.stages import Stage
from verifier.proving.names import disorder
from verifier.proving.proof import GoalName
from verifier.proving.terms import Definition, Term, atoms, conj, exists, neg, renamed
from verifier.proving.theory import OutsideMethod, Theory
from verifier.proving.words import goal_in_words
from verifier.syntax.claims import Claim


class Target(NamedTuple):
    name: GoalName
    words: str
    is_required: bool
    uses_knuth: bool


class Advice(NamedTuple):
    lemmas: list[Term]
    notions: list[Term]


class Plan(NamedTuple):
    definitions: Mapping[str, Definition]
    targets: dict[Term, Target]
    """Each goal's formula: the claim's, then Knuth's theorem's, then those of a user's lemmas."""
    advice: list[Advice]
    lemmas: list[Claim]
    """The user's lemmas that are within the method."""


def make_plan(claim: Claim) -> Plan:
    lemmas = [lemma for lemma in claim.lemmas if _is_within_method(lemma)]
    theory = Theory(claim, lemmas)
    titles = {f"lemma {i}": lemma.name for i, lemma in enumerate(lemmas, 1)}
    required = {"claim", *("knuth" for goal in theory.goals["claim"] if goal.uses_knuth)}
    wanted = any(goal.uses_knuth for goals in theory.goals.values() for goal in goals)
    targets: dict[Term, Target] = {}
    for owner, goals in theory.goals.items():
        for number, goal in enumerate(goals if owner != "knuth" or wanted else (), 1):
            name = GoalName(owner, number)
            words = goal_in_words(theory, name, titles)
            targets.setdefault(
                goal.failure, Target(name, words, owner in required, goal.uses_knuth)
            )
    # Replay knows only the relations that the goals depend on.
    definitions = dict(theory.definitions)
    advice = [
        _advice(theory, stage, run, output)
        for (_, stage), (run, output) in theory.translator.runs.items()
    ]
    return Plan(definitions, targets, advice, lemmas)


def _is_within_method(lemma: Claim) -> bool:
    try:
        Theory(lemma)
    except (OutsideMethod, InputError):
        return False
    return True


def _advice(theory: Theory, stage: Stage, run: Run, output: Stage) -> Advice:
    context = {x: f"c{i}" for i, x in enumerate(stage.context)}
    lemmas = []
    for invariant in run.invariants:
        broken = neg(theory.term(invariant, context))
        variables, body = broken[1:] if broken[0] == "exists" else ((), broken)
        lemmas.append(renamed(exists([*context.values(), *variables], body), {}))
    if not context and stage.present(f.Var()) is f.TRUE:
        lemmas.append(disorder(theory.name(output.before.relation)))
    x, before, less = f.Var(), stage.before, stage.less
    notions = [
        stage.some(lambda y: f.conj(before(y, x), less(y, x))),
        stage.some(lambda y: f.conj(before(y, x), less(x, y))),
        stage.some(lambda y: before(y, x)),
        stage.some(lambda y: f.conj(before(x, y), f.neg(run.holds(x, y)))),
    ]
    return Advice(lemmas, [conj(theory.term(notion, {**context, x: "x"})) for notion in notions])


def relations(definitions: Mapping[str, Definition], terms: Iterable[Term]) -> dict[str, None]:
    """The defined relations that the formulas depend on, in order. A dotted name is defined."""
    found: dict[str, None] = {}
    pending = list(terms)
    for term in pending:
        for name, *_ in atoms(term):
            if "." in name and name not in found:
                found[name] = None
                pending += [definitions[name].body] if name in definitions else []
    return found
