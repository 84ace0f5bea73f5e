"""What the compiled engines can do. Planning imports this, so it loads no Numba and no NumPy."""

from verifier import limits
from verifier.compiled.closure import closed_under_prefixes, conjuncts
from verifier.compiled.vincular import is_rule
from verifier.syntax import tree

MAX_STATES_LENGTH = 30
"""The greatest length for `states`. Its counters have 109 bits, which hold 30!."""

MAX_STATES_BYTES = 6_000_000_000
"""The memory that the table of states may take."""

MAX_SWEEP_LENGTH = 60
"""The greatest length for `sweep`, where a set of values is one machine word."""


def sortable_by(formula: tree.Formula) -> tuple[tree.Pattern, ...] | None:
    """T, if the set is Sort(T) and `states.count_sortable` can count it: T is vincular.

    >>> sortable_by(tree.sortable((tree.Pattern((2, 1)),)))
    (Pattern(perm=(2, 1), shading=(), bars=()),)
    """
    match list(conjuncts(formula)):
        case [tree.Sorted(f)]:
            match _written_out(f):
                case [tree.Machine("stack", patterns) as first, tree.CLASSICAL_STACK]:
                    if _map(first) and all(map(is_rule, patterns)):
                        return patterns
    return None


def supports(x: tree.Formula | tree.Statement) -> bool:
    """Whether `sweep` can count the set, or search for counterexamples to the statement."""
    match x:
        case tree.Contains(pattern):
            return _pattern(pattern, shortest=1)
        case tree.Sorted(f):
            return _map(f)
        case tree.Preimage(f, body):
            return _map(f) and supports(body)
        case tree.Not(body):
            return supports(body)
        case tree.And(parts) | tree.Or(parts):
            return all(map(supports, parts))
        case tree.Implies(left, right) | tree.Iff(left, right) | tree.Inclusion(left, right):
            return supports(left) and supports(right)
        case tree.SameMap(f, g, on):
            return _map(f) and _map(g) and supports(on)
    return False


def prunes(formula: tree.Formula) -> bool:
    """Whether `sweep.count_members` drops prefixes, and so need not visit all n! permutations."""
    return supports(formula) and any(map(closed_under_prefixes, conjuncts(formula)))


def _written_out(f: tree.Map) -> list[tree.Map]:
    match f:
        case tree.Then(maps):
            return [step for part in maps for step in _written_out(part)]
        case tree.Power(tree.Machine() as base, tree.Constant(int(times))) if 0 <= times <= 2:
            return [base] * times
    return [f]


def _pattern(pattern: tree.Pattern, shortest: int) -> bool:
    return shortest + len(pattern.bars) <= len(pattern.perm) <= limits.LENGTH


def _map(f: tree.Map) -> bool:
    match f:
        case tree.Machine("stack", patterns):
            # An empty stack must take any entry.
            return all(_pattern(pattern, shortest=2) for pattern in patterns)
        case tree.Machine("pop_stack" | "bubble" | "queue", ()) | tree.Symmetry():
            return True
        case tree.Then(maps):
            return all(map(_map, maps))
        case tree.Power(base, _):
            return _map(base)
    return False
