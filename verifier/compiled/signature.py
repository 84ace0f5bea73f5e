"""The signature of a machine state: what decides which orders of the unread values are sortable.

A state has one row for each part `held[p:n]` of its stack, from p = `top` to p = n. The time
when that part is all that remains of the present stack is a *phase*. docs/counting.md shows why
states with one signature have the same continuations.
"""

from verifier.compiled.bits import above_least, size, up_to_greatest
from verifier.compiled.jit import Ints, inlined, kernel

# A state, by p: the entry; the values in held[p:n]; those that cannot go on them; and those that
# can leave just before them without making 231 with two entries that have been read.
HELD, CONTENT, BLOCKED, ALLOWED, STATE_ROWS = range(5)

# The phases that can occur, in order of time: p; the values that can be read in the phase; those
# that can start it; and those that can be read by its end, and from its start on.
DEPTH, READABLE, STARTERS, EARLY, LATE, PHASE_ROWS = range(6)

# What the patterns ask of the stack: entries that are last in a pattern and least, greatest or
# neither; and, for a pattern with room for two entries on two others, its whole order.
LEAST, GREATEST, BETWEEN, ORDER = 1, 2, 4, 8

KEY_WORDS = 512
_NUMBER_BITS = 5


@inlined
def _narrow(state: Ints, n: int, unread: int, phases: Ints, count: int) -> int:
    """Drop the phases that nothing starts, and the values that would force 231 in a phase.

    Returns how many phases remain, or 0 if some value can be read in none.
    """
    readable, early, late = phases[READABLE], phases[EARLY], phases[LATE]
    read = (2 << n) - 2 & ~unread
    narrowed = True
    while narrowed:
        kept = union = 0
        for i in range(count):
            starters = phases[STARTERS, i] & readable[i]
            if i == 0 or starters:
                union |= readable[i]
                phases[DEPTH, kept], phases[STARTERS, kept] = phases[DEPTH, i], starters
                readable[kept], early[kept] = readable[i], union
                kept += 1
        if union != unread:
            return 0
        count, narrowed = kept, False
        late[count] = 0
        phases[DEPTH, count] = n
        for i in range(count - 1, -1, -1):
            late[i] = late[i + 1] | readable[i]
        if count == 1:
            break
        ones = 0
        for i in range(count):
            content = state[CONTENT, phases[DEPTH, i]]
            rest = state[CONTENT, phases[DEPTH, i + 1]]
            before = read & ~content | unread & ~late[i]
            later = unread & ~early[i]
            threes = above_least(before & above_least(content | later))
            twos = above_least(rest | later) & up_to_greatest(content & ~rest)
            if readable[i] & (ones | twos | threes):
                readable[i] &= ~(ones | twos | threes)
                narrowed = True
            # What must leave before the next phase: first by this phase's end, then its entries.
            gone = read & ~content | unread & ~late[i + 1]
            ones |= up_to_greatest(gone & up_to_greatest(content & ~rest))
    return count


@inlined
def _put(key: Ints, used: int, field: int, width: int) -> int:
    """Append a field to a key whose last word has `used` bits; return that number anew."""
    if used + width > 63:
        key[0] += 1
        key[key[0]] = used = 0
    key[key[0]] |= field << used
    return used + width


@inlined
def _put_subset(key: Ints, used: int, values: int, among: int) -> int:
    field = width = 0
    while among:
        field |= int(values & among & -among != 0) << width
        among &= among - 1
        width += 1
    return _put(key, used, field, width)


@inlined
def _next_above(marks: int, values: int) -> int:
    """For each mark, the least of the values above it. No mark is one of the values."""
    # A carry runs from each mark up through the gap between two values.
    return ~values + marks & values


@kernel
def sign(state: Ints, top: int, n: int, unread: int, asks: int, phases: Ints, key: Ints) -> int:
    """Write the signature to `key` and return the values worth reading next: 0 if it is dead."""
    count = 0
    for p in range(top, n + 1):
        readable = unread & state[ALLOWED, p] & ~state[BLOCKED, p]
        starters = readable & state[BLOCKED, p - 1] if p > top else readable
        if p == top or starters:
            phases[DEPTH, count], phases[READABLE, count] = p, readable
            phases[STARTERS, count] = starters
            count += 1
    count = _narrow(state, n, unread, phases, count)
    if count == 0:
        return 0

    key[0], key[1] = 1, size(unread) | count << _NUMBER_BITS
    used, moves, ordered = 2 * _NUMBER_BITS, 0, n
    read = (2 << n) - 2 & ~unread
    for i in range(count):
        p, readable = phases[DEPTH, i], phases[READABLE, i]
        early, late, content = phases[EARLY, i], phases[LATE, i], state[CONTENT, p]
        moves |= phases[STARTERS, i]
        used = _put_subset(key, used, readable, unread)
        if i:
            used = _put_subset(key, used, phases[STARTERS, i], readable)

        # A read entry makes 231 with two unread ones as its 1, its 2 or its 3.
        under_some = up_to_greatest(readable) >> 1
        used = _put(key, used, size(early & under_some & above_least(content)), _NUMBER_BITS)
        cuts = _next_above(read & ~content & under_some & above_least(late), late)
        used = _put_subset(key, used, cuts, late)
        if i + 1 < count:
            leaving = content & ~state[CONTENT, phases[DEPTH, i + 1]]
            twos = early & up_to_greatest(leaving) & above_least(phases[LATE, i + 1])
            used = _put(key, used, size(twos), _NUMBER_BITS)

        # The stack completes a pattern with two or more values that are read in this phase.
        if readable & readable - 1 == 0:
            continue
        if asks & LEAST:
            used = _put(key, used, max(1, size(readable & above_least(content))), _NUMBER_BITS)
        if asks & GREATEST:
            used = _put(key, used, max(1, size(readable & up_to_greatest(content))), _NUMBER_BITS)
        if asks & BETWEEN:
            gaps = _next_above(content & above_least(readable), readable)
            used = _put_subset(key, used, gaps, readable)
        if asks & ORDER:
            used = _put(key, used, n - p, _NUMBER_BITS)
            ordered = min(ordered, p)
    for p in range(ordered, n):
        lower = (unread | state[CONTENT, ordered]) & (1 << state[HELD, p]) - 1
        used = _put(key, used, size(lower), _NUMBER_BITS)
    return moves
