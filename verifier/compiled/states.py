"""Count Sort(T), for classical patterns T, by merging the states of the machine."""

from verifier.compiled import signature as s
from verifier.compiled.bits import above_least, size, up_to_greatest
from verifier.compiled.jit import Ints, inlined, kernel, zeros
from verifier.compiled.memo import LOW_BITS, Memo, recall, store
from verifier.compiled.occurrences import blocked_values, new_slots
from verifier.compiled.support import MAX_STATES_BYTES, MAX_STATES_LENGTH, sortable_by
from verifier.compiled.table import Table
from verifier.errors import InputError
from verifier.syntax import tree

# The search path, by number of entries read: the top of the stack, the unread values, those still
# to try next, and the two parts of the count so far.
_TOP, _UNREAD, _MOVES, _HIGH, _LOW, _PATH_ROWS = range(6)


def count_sortable(
    patterns: tuple[tree.Pattern, ...], n: int, max_bytes: int = MAX_STATES_BYTES
) -> list[int]:
    """Item k - 1 counts the members of Sort(patterns) of length n that start with k.

    For n = 0 the one item is the total. Raises MemoryError if the states outgrow `max_bytes`.
    """
    if sortable_by(tree.sortable(tuple(patterns))) is None:
        raise InputError("states are merged only for classical patterns of length 2 or more")
    if not 0 <= n <= MAX_STATES_LENGTH:
        raise InputError(f"states are merged for lengths 0 to {MAX_STATES_LENGTH}, not {n}")
    if n == 0:
        return [1]
    table, memo = Table(n), Memo(max_bytes)
    stack, asks = table.stack(patterns), _asks([p.perm for p in patterns if table.fits(p)])
    states, path = zeros(n + 1, s.STATE_ROWS, n + 1), zeros(_PATH_ROWS, n + 1)
    states[0, s.ALLOWED, n] = path[_UNREAD, 0] = (2 << n) - 2
    path[_TOP, 0] = n
    scratch = zeros(n + 1, s.KEY_WORDS), zeros(s.PHASE_ROWS, n + 2), new_slots()
    counts = []
    for first in range(1, n + 1):
        # Starting again loses little, since the finished states are kept.
        while not _count(
            table.array(), stack, asks, first, states, path, memo.records, memo.places, *scratch
        ):
            if not memo.grow():
                raise MemoryError(
                    f"counting at length {n} needs more than the {len(memo):,} states"
                    f" that fit in {max_bytes / 1e9:g} GB"
                )
        counts.append((int(path[_HIGH, 0]) << LOW_BITS) + int(path[_LOW, 0]))
    return counts


def _asks(perms: list[tree.Perm]) -> int:
    asks = 0
    for perm in perms:
        if len(perm) >= 4:
            asks |= s.ORDER
        elif len(perm) == 3:
            asks |= (s.LEAST, s.BETWEEN, s.GREATEST)[perm[-1] - 1]
    return asks


@inlined
def _push(
    table: Ints, stack: int, old: Ints, top: int, unread: int, entry: int, new: Ints, slots: Ints
) -> int:
    """Write to `new` the state after `entry` is read from `unread`, and return its top."""
    n = old.shape[1] - 1
    while old[s.BLOCKED, top] >> entry & 1:
        top += 1
    under = old[s.CONTENT, top]
    output = (2 << n) - 2 & ~unread & ~under
    lower, higher = (1 << entry) - 1, -(2 << entry)
    # A value x that leaves after the entry e must not make (output, e, x), (e, held, x) or
    # (e, x, held) a 231; one that leaves before it, (x, e, held) or (output, x, e).
    ones = up_to_greatest(output & lower)
    for p in range(top, n + 1):
        content = old[s.CONTENT, p]
        refused = ones | (lower if under & ~content & higher else 0)
        refused |= higher if content & lower else 0
        new[s.HELD, p], new[s.CONTENT, p] = old[s.HELD, p], content
        new[s.BLOCKED, p], new[s.ALLOWED, p] = old[s.BLOCKED, p], old[s.ALLOWED, p] & ~refused
    refused = lower & above_least(under) | above_least(output & higher)
    new[s.HELD, top - 1], new[s.CONTENT, top - 1] = entry, under | 1 << entry
    new[s.ALLOWED, top - 1] = old[s.ALLOWED, top] & ~refused
    blocked, _ = blocked_values(table, stack, new[s.HELD], top - 1, n, under, slots)
    new[s.BLOCKED, top - 1] = old[s.BLOCKED, top] | blocked
    return top - 1


@kernel
def _count(
    table: Ints,
    stack: int,
    asks: int,
    first: int,
    states: Ints,
    path: Ints,
    records: Ints,
    places: Ints,
    keys: Ints,
    phases: Ints,
    slots: Ints,
) -> bool:
    """Leave the count for one first entry at the start of `path`. False if the memo fills up."""
    n, k = len(states) - 1, 0
    path[_MOVES, 0], path[_HIGH, 0], path[_LOW, 0] = 1 << first, 0, 0
    while k or path[_MOVES, 0]:
        if path[_MOVES, k] == 0:
            high, low = path[_HIGH, k], path[_LOW, k]
            if not store(records, places, keys[k], high, low):
                return False
            k -= 1
        else:
            bit = path[_MOVES, k] & -path[_MOVES, k]
            path[_MOVES, k] ^= bit
            unread, state = path[_UNREAD, k], states[k + 1]
            top = _push(table, stack, states[k], path[_TOP, k], unread, size(bit - 1), state, slots)
            unread ^= bit
            high, low = 0, 1
            if unread:
                moves = s.sign(state, top, n, unread, asks, phases, keys[k + 1])
                if moves == 0:
                    continue
                high, low = recall(records, places, keys[k + 1])
                if low < 0:
                    k += 1
                    path[_TOP, k], path[_UNREAD, k], path[_MOVES, k] = top, unread, moves
                    path[_HIGH, k] = path[_LOW, k] = 0
                    continue
        low += path[_LOW, k]
        path[_HIGH, k] += high + (low >> LOW_BITS)
        path[_LOW, k] = low & (1 << LOW_BITS) - 1
    return True
