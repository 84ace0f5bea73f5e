"""First-order formulas over the entries of a permutation, with defined relations.

Nodes compare by identity. `neg` pushes a negation inward, so `Not` never holds an `And`, an `Or`
or a `Not`, and a universal formula is `Not(Exists(...))`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias


@dataclass(frozen=True, eq=False)
class Var:
    name: str = "x"


@dataclass(eq=False)
class Relation:
    """A relation on entries: one of the given orders, or defined to be its `body`.

    A body may mention its own relation, but only on entries that the machine reads earlier.
    So on a finite permutation the definitions have exactly one solution.
    """

    name: str
    parameters: tuple[Var, ...]
    body: Formula | None = None
    is_order: bool = False
    """Whether it is irreflexive, and holds of exactly one of (x, y) and (y, x) otherwise."""
    is_circular: bool = False
    """Whether it recurses along an order that is not fixed in advance."""


POSITION = Relation("before", (Var(), Var()), is_order=True)
VALUE = Relation("less", (Var(), Var()), is_order=True)
SECOND = Relation("before_in_second", (Var(), Var()), is_order=True)
"""The positions of the same values in a second permutation, for `injective`."""


@dataclass(frozen=True, eq=False)
class Atom:
    relation: Relation
    arguments: tuple[Var, ...]


@dataclass(frozen=True, eq=False)
class Equal:
    x: Var
    y: Var


@dataclass(frozen=True, eq=False)
class Not:
    body: Formula


@dataclass(frozen=True, eq=False)
class And:
    parts: tuple[Formula, ...]


@dataclass(frozen=True, eq=False)
class Or:
    parts: tuple[Formula, ...]


@dataclass(frozen=True, eq=False)
class Iff:
    left: Formula
    right: Formula


@dataclass(frozen=True, eq=False)
class Exists:
    variables: tuple[Var, ...]
    body: Formula
    running: bool = False
    """A hint to ground it as a running disjunction, so that ranges share their prefixes."""


@dataclass(frozen=True, eq=False)
class AsMany:
    """As many entries satisfy `left` as `right`. It is the one form that is not first-order."""

    variable: Var
    left: Formula
    right: Formula


Formula: TypeAlias = Atom | Equal | Not | And | Or | Iff | Exists | AsMany

TRUE = And(())
FALSE = Or(())


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, And) else (formula,)


def disjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, Or) else (formula,)


def conj(*formulas: Formula) -> Formula:
    parts = tuple(part for formula in formulas for part in conjuncts(formula))
    if any(isinstance(part, Or) and not part.parts for part in parts):
        return FALSE
    return parts[0] if len(parts) == 1 else And(parts)


def disj(*formulas: Formula) -> Formula:
    parts = tuple(part for formula in formulas for part in disjuncts(formula))
    if any(isinstance(part, And) and not part.parts for part in parts):
        return TRUE
    return parts[0] if len(parts) == 1 else Or(parts)


def neg(formula: Formula) -> Formula:
    match formula:
        case Not(body):
            return body
        case And(parts):
            return Or(tuple(map(neg, parts)))
        case Or(parts):
            return And(tuple(map(neg, parts)))
        case _:
            return Not(formula)


def implies(hypothesis: Formula, conclusion: Formula) -> Formula:
    return disj(neg(hypothesis), conclusion)


def children(formula: Formula) -> tuple[Formula, ...]:
    match formula:
        case Not(body) | Exists(_, body):
            return (body,)
        case And(parts) | Or(parts):
            return parts
        case Iff(left, right) | AsMany(_, left, right):
            return (left, right)
        case _:
            return ()


def subformulas(formula: Formula) -> Iterator[Formula]:
    yield formula
    for child in children(formula):
        yield from subformulas(child)


@lru_cache(maxsize=1 << 16)
def free_variables(formula: Formula) -> tuple[Var, ...]:
    """The free variables, in order of first appearance."""
    match formula:
        case Atom(_, arguments):
            return tuple(dict.fromkeys(arguments))
        case Equal(x, y):
            return tuple(dict.fromkeys((x, y)))
        case Exists(variables):
            bound = variables
        case AsMany(variable):
            bound = (variable,)
        case _:
            bound = ()
    inner = (v for child in children(formula) for v in free_variables(child))
    return tuple(dict.fromkeys(v for v in inner if v not in bound))


def relations(*formulas: Formula) -> list[Relation]:
    """The relations that the formulas depend on, in order of first appearance."""
    found: dict[Relation, None] = {}
    pending = list(formulas)
    for formula in pending:
        for part in subformulas(formula):
            if isinstance(part, Atom) and part.relation not in found:
                found[part.relation] = None
                pending += [] if part.relation.body is None else [part.relation.body]
    return list(found)
