"""Running a list of jobs, with outcomes in the list's order whatever the number of workers."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from verifier.jobs.pool import Job, Pool

_POLL = 0.2


class TimedOut(Exception):
    """The deadline passed."""


@contextmanager
def in_order(
    pool: Pool, jobs: Iterable[Job], deadline: float | None = None
) -> Iterator[Iterator[Any]]:
    """The outcomes of the jobs. Leaving the block cancels those that are still running."""
    batch, waiting = object(), enumerate(jobs)
    running: set[tuple[object, int]] = set()

    def outcomes() -> Iterator[Any]:
        ended: dict[int, Any] = {}
        due = 0
        while True:
            while due in ended:
                yield ended.pop(due)
                due += 1
            left = _POLL if deadline is None else min(_POLL, deadline - time.monotonic())
            if left <= 0:
                raise TimedOut
            if pool.idle and (started := next(waiting, None)):
                running.add((batch, started[0]))
                pool.start((batch, started[0]), started[1])
            elif pool.idle and not running:
                return
            elif (outcome := pool.wait(left)) and outcome[0] in running:
                running.remove(outcome[0])
                ended[outcome[0][1]] = outcome[1]

    try:
        yield outcomes()
    finally:
        for ticket in running:
            pool.cancel(ticket)
