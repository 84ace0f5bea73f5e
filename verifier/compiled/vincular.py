"""Vincular patterns: those whose shading is whole columns."""

from verifier.syntax.tree import Pattern


def shaded_columns(pattern: Pattern) -> set[int]:
    """The columns that are shaded from bottom to top."""
    cells, span = set(pattern.shading), range(len(pattern.perm) + 1)
    return {column for column in span if all((column, row) in cells for row in span)}


def is_rule(pattern: Pattern) -> bool:
    """Whether the pattern is vincular, with a first entry (its head) and others (its tail).

    An occurrence of the tail then forbids an interval of values as the head.
    """
    columns = shaded_columns(pattern)
    vincular = not pattern.bars and all(column in columns for column, _ in pattern.shading)
    return vincular and len(pattern.perm) >= 2
