"""Checking a stored proof for all lengths."""

import time
from collections.abc import Hashable
from pathlib import Path
from typing import Any

from verifier.auditing.findings import Remark, gap, note, problem
from verifier.auditing.stored import Faulty, reading, required
from verifier.errors import InputError, PermverifyError, Undecided
from verifier.jobs.pool import Job, Pool
from verifier.proving import replay
from verifier.proving.proof import Proof
from verifier.store.folder import Folder
from verifier.syntax.claims import Claim


class _Impatient:
    """A pool that raises at a deadline or a solver's death: neither makes a proof wrong."""

    def __init__(self, pool: Pool, deadline: float | None) -> None:
        self._pool, self._deadline, self.size = pool, deadline, pool.size

    @property
    def idle(self) -> int:
        return self._pool.idle

    def start(self, ticket: Hashable, job: Job, affinity: Hashable = None) -> None:
        self._pool.start(ticket, job, affinity)

    def wait(self, seconds: float) -> tuple[Any, Any] | None:
        if self._deadline is not None and time.monotonic() > self._deadline:
            raise Undecided("timed out")
        ended = self._pool.wait(seconds)
        if ended and isinstance(ended[1], PermverifyError):
            raise ended[1]
        return ended

    def cancel(self, ticket: Hashable) -> None:
        self._pool.cancel(ticket)

    def close(self) -> None:
        self._pool.close()


def compare_files(folder: Path, claim: Claim, data: object) -> list[Remark]:
    """The outline and the steps on disk must be those that the claim and the proof give."""
    place, remarks = Folder.proof_place(claim), []
    texts = replay.files(claim, Proof.from_json(data))
    for name, text in texts.items():
        try:
            with reading(folder, required(folder, f"{place}/{name}")) as file:
                wanted = text.encode()
                if file.read(len(wanted) + 1) != wanted:
                    raise Faulty(f"{place}/{name} is not what the claim and its proof give")
        except Faulty as fault:
            remarks.append(problem(str(fault)))
    if not remarks:
        others = sorted(p.name for p in (folder / place).glob("*.smt2") if p.name not in texts)
        remarks += [problem(f"{place}/{name} is not a step of the proof") for name in others]
    return remarks


def replay_proof(claim: Claim, data: object, pool: Pool, deadline: float | None) -> list[Remark]:
    try:
        proof = Proof.from_json(data)
        faults = replay.replay(claim, proof, _Impatient(pool, deadline))
    except InputError as error:
        return [problem(error.cause)]
    except Undecided as error:
        return [gap(f"the proof was not replayed: {error}")]
    text = f"the {len(proof.steps)} steps of its proof were rebuilt, and z3 confirms each"
    return [problem(fault) for fault in faults] or [note(text)]
