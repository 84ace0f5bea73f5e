"""The work behind the commands, shared by the command line and the public API."""

from collections.abc import Callable, Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

from verifier import reading
from verifier.checking import plan
from verifier.checking.engine import Progress, check_claims
from verifier.checking.options import Options, check_length, check_timeout
from verifier.counting import census
from verifier.errors import InputError, Undecided
from verifier.jobs.batch import deadline_after, outcome
from verifier.jobs.pool import open_pool
from verifier.permuta_bridge import from_permuta
from verifier.result import Result
from verifier.sat import export as formats
from verifier.sat.cnf import encode
from verifier.store.folder import open_folder
from verifier.syntax import tree
from verifier.syntax.claims import Claim

T = TypeVar("T")
Location: TypeAlias = str | PathLike[str]


class NotStored(Undecided):
    """The results could not all be written to the folder."""

    def __init__(self, message: str, results: list[Result]) -> None:
        super().__init__(message)
        self.results = results


def decide(
    claims: Sequence[Claim],
    options: Options,
    *,
    proving: bool = False,
    out: Location | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = lambda _: None,
) -> list[Result]:
    """What `check` and `prove` share."""
    method = check_claims
    if proving:
        from verifier.checking.proofs import prove_claims

        method = prove_claims
    for claim in claims:
        plan.refuse_past_limits(claim, options)
    if options.certify and out is None:
        raise InputError("certificates need a folder", "add --out DIR")
    with (
        open_pool(jobs, scheduler) as pool,
        open_folder(None if out is None else Path(out)) as folder,
    ):
        results = method(claims, options, pool, folder, progress)
    if folder is not None and folder.failure is not None:
        raise NotStored(str(folder.failure), results)
    return results


def within(timeout: float | None, job: Callable[[], T]) -> T:
    """The job's value. With a timeout, it runs in a worker that can be stopped."""
    check_timeout(timeout)
    if timeout is None:
        return job()
    with open_pool(1) as pool:
        return cast(T, outcome(pool, job, deadline_after(timeout)))


def read_set(given: Any) -> tree.Formula:
    """A set from its spelling, or from one of Permuta's classes."""
    return reading.read_set(given if isinstance(given, str) else from_permuta(given))


def members(
    formula: tree.Formula,
    length: int,
    limit: int | None,
    timeout: float | None,
    jobs: int | None = None,
) -> Iterator[tree.Perm]:
    """`find`, one permutation at a time."""
    check_length(length, "the length", least=0)
    check_timeout(timeout)
    if limit is not None and limit < 1:
        raise InputError(f"the limit is 1 or more, not {limit}")
    plan.refuse_bad_powers(formula, range(length, length + 1))
    plan.refuse_large_encoding(tree.Inclusion(formula, tree.Or(()), False), length)
    with open_pool(jobs) as pool:
        yield from census.listing(formula, length, limit, pool, deadline_after(timeout))


def distributions(
    formula: tree.Formula, up_to: int, timeout: float | None, jobs: int | None
) -> Iterator[list[int]]:
    """`count` by first entry, one length at a time."""
    check_length(up_to, "the bound")
    check_timeout(timeout)
    plan.refuse_bad_powers(formula, range(1, up_to + 1))
    plan.refuse_large_count(formula, up_to)
    with open_pool(jobs) as pool:
        yield from census.distributions(formula, up_to, pool, deadline_after(timeout))


def exported(claim: Claim, length: int, format: str) -> str:
    """The claim's constraints at one length."""
    check_length(length, "the length")
    if format not in ("dimacs", "smtlib"):
        raise InputError(f"there is no format {format}", "use dimacs or smtlib")
    if not claim.shortest <= length <= (claim.longest or length):
        raise InputError(f"the claim says nothing of length {length}", "choose another length")
    statements = [c.statement for c in claim.cases if isinstance(c.statement, tree.Encodable)]
    if len(statements) < len(claim.cases):
        hint = "export takes claims about sets and maps"
        raise InputError("counts and explicit maps are computed, and have no constraints", hint)
    for statement in statements:
        plan.refuse_large_encoding(statement, length)
    write = formats.dimacs if format == "dimacs" else formats.smtlib
    heading = [f"claim: {claim.origin.statement}", f"length: {length}"]
    return "".join(write(encode(statements, length), heading))
