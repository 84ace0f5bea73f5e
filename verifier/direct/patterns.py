"""Occurrences of patterns in a word of distinct numbers."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from verifier.syntax.tree import Pattern, Perm


def standardize(word: Sequence[int]) -> Perm:
    """The permutation whose entries are in the same relative order as the word's.

    >>> standardize([5, 9, 2])
    (2, 3, 1)
    """
    rank = {value: i for i, value in enumerate(sorted(word), 1)}
    return tuple(rank[value] for value in word)


def _embeddings(
    perm: Sequence[int], word: Sequence[int], chosen: tuple[int, ...] = ()
) -> Iterator[tuple[int, ...]]:
    """The positions of each subsequence that is order-isomorphic to `perm`."""
    done = len(chosen)
    if done == len(perm):
        yield chosen
        return
    start = chosen[-1] + 1 if chosen else 0
    for i in range(start, len(word) - (len(perm) - done) + 1):
        if all((word[j] < word[i]) == (perm[a] < perm[done]) for a, j in enumerate(chosen)):
            yield from _embeddings(perm, word, (*chosen, i))


def _respects_shading(pattern: Pattern, word: Sequence[int], positions: tuple[int, ...]) -> bool:
    values = sorted(word[i] for i in positions)
    return not any(
        (bisect_left(positions, i), bisect_left(values, value)) in pattern.shading
        for i, value in enumerate(word)
        if i not in positions
    )


def _unextended(pattern: Pattern, word: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """The occurrences of the unbarred entries that are part of no occurrence of all entries."""
    plain = [a for a in range(len(pattern.perm)) if a not in pattern.bars]
    extended = {tuple(whole[a] for a in plain) for whole in _embeddings(pattern.perm, word)}
    columns = {column for column, _ in pattern.shading}
    for positions in _embeddings([pattern.perm[a] for a in plain], word):
        if 0 in columns and positions[0] != 0:
            continue
        if len(pattern.perm) in columns and positions[-1] != len(word) - 1:
            continue
        if positions not in extended:
            yield positions


def occurrences(pattern: Pattern, word: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """The 0-based positions of each occurrence, in lexicographic order.

    >>> list(occurrences(Pattern((3, 1, 2)), (3, 1, 2, 4)))
    [(0, 1, 2)]
    """
    if pattern.bars:
        return _unextended(pattern, word)
    found = _embeddings(pattern.perm, word)
    if pattern.shading:
        return (positions for positions in found if _respects_shading(pattern, word, positions))
    return found


def contains(pattern: Pattern, word: Sequence[int]) -> bool:
    return next(occurrences(pattern, word), None) is not None
