"""A claim: its statements, the lengths it speaks of, and what is expected of it."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field

from verifier.syntax import tree
from verifier.syntax.permutations import show_perm


@dataclass(frozen=True)
class Case:
    """One statement of a claim. `members` names the patterns that a family chose for it."""

    statement: tree.Statement
    members: tuple[tuple[str, tree.Perm], ...] = ()
    sides: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """The two sides of a comparison, as they were written."""

    @property
    def label(self) -> str:
        return ", ".join(f"{name} = {show_perm(perm)}" for name, perm in self.members)


@dataclass(frozen=True)
class Origin:
    """All the text that a claim's meaning depends on. Reading it again gives the same claim."""

    statement: str
    definitions: tuple[str, ...] = ()
    prelude: tuple[str, ...] = ()
    bfiles: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Claim:
    """True at a length from `shortest` to `longest` if every case is."""

    name: str
    origin: Origin
    cases: tuple[Case, ...]
    shortest: int = 1
    longest: int | None = None
    title: str = ""
    bound: int | None = None
    """How far to check when the user gives no bound."""
    expect_refuted: bool = False
    expected_witness: tuple[tuple[int, ...], ...] = ()
    warnings: tuple[str, ...] = ()
    lemmas: tuple[Claim, ...] = field(default=(), repr=False)
    """The lemmas that stand before it in its file."""

    @property
    def fingerprint(self) -> str:
        """A hash of the meaning: it ignores spelling, and sees through definitions."""
        meaning = (self.shortest, self.longest, self.cases)
        return hashlib.sha256(repr(meaning).encode()).hexdigest()
