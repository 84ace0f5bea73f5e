"""The machines as constraints. Each module is one machine, with a function `run`."""

from importlib import import_module
from typing import NamedTuple, Protocol, cast

from verifier.logic.any_pattern import Unknown
from verifier.logic.formulas import Formula
from verifier.logic.stages import Predicate, Stage
from verifier.syntax.tree import Machine, Pattern


class Run(NamedTuple):
    holds: Predicate
    """For x before y in the input: x is still in the machine when y leaves it."""
    invariants: tuple[Formula, ...] = ()
    """Consequences of the definitions, which help a solver. Tests and the prover check them."""
    unknown: Unknown | None = None


class Constraints(Protocol):
    def run(self, stage: Stage, patterns: tuple[Pattern, ...]) -> Run: ...


def run(machine: Machine, stage: Stage) -> Run:
    if machine.unknown:
        from verifier.logic.machines.stack import run as stack

        return stack(stage, machine.patterns, machine.unknown)
    module = cast(Constraints, import_module(f"{__name__}.{machine.name}"))
    return module.run(stage, machine.patterns)
