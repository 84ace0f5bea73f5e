"""The meaning of an expression: a pattern, a map, a set, an entry or a term.

Each rule of the grammar has the function of its name here. Lark's trees are untyped, so `Any`
stands for a node whose shape the grammar guarantees.
"""

from collections.abc import Callable, Sequence
from difflib import get_close_matches
from itertools import pairwise
from typing import Any, Literal, cast

from lark import Tree

from verifier.errors import InputError
from verifier.syntax import tree
from verifier.syntax.calculate import FUNCTIONS, RELATIONS
from verifier.syntax.pattern_calls import machine, pattern_call
from verifier.syntax.patterns import read_pattern
from verifier.syntax.scope import (
    Ambiguous,
    Digits,
    EntryName,
    Macro,
    Meaning,
    Recursion,
    Scope,
    Text,
    UnknownName,
    check_new_name,
)

_CONSTANTS: dict[str, Meaning] = {
    "All": tree.ALL,
    "identity": tree.IDENTITY,
    "reverse": tree.Symmetry("reverse"),
    "complement": tree.Symmetry("complement"),
    "inverse": tree.Symmetry("inverse"),
    "n": tree.LENGTH,
}
_CALLS = {"Sorted": 1, "Preimage": 2, "count": 1, "members": 2, "bfile": 1}
_HINTS = {
    "a set": "Sorted(f) and Preimage(f, A) make a set of a map, and Av(p) of a pattern",
    "a map": "maps are stack(132), pop_stack, reverse, `f then g` and so on",
    "a pattern": "outside Av, Sort and stack, write a dashed pattern as pattern(2-41-3)",
    "an entry": "`all x:` and `some x:` introduce entries",
    "a number or a word": "count(A) is the number of members of a set",
}


def kind(meaning: Meaning) -> str:
    for classes, name in (
        (tree.Formula, "a set"),
        (tree.Map, "a map"),
        (tree.Pattern, "a pattern"),
        (EntryName, "an entry"),
        (tree.Function, "a function"),
        (Text, "a string"),
    ):
        if isinstance(meaning, classes):
            return name
    return "a number or a word"


def elaborate(node: Any, scope: Scope) -> Meaning:
    node = _hoist_not(node)
    inner = scope.deeper(node, len(node.children) // 2 if node.data in _FOLDED else 1)
    try:
        return _RULES[node.data](node, inner)
    except InputError as error:
        raise scope.placed(node, error) from None


def _hoist_not(node: Any) -> Any:
    """`not x < y` negates the comparison, although `not A & B` negates A alone."""
    if node.data not in ("comparison", "within", "in_stack", "extreme"):
        return node
    left, *rest = node.children
    left = _hoist_not(left) if left.data == "comparison" else left
    if left.data != "negation":
        return node
    return Tree("negation", [Tree(node.data, [left.children[0], *rest], node.meta)], node.meta)


def _mismatch(meaning: Meaning, wanted: str, node: Any, scope: Scope) -> InputError:
    cause = f"{scope.text(node)[:60]} is {kind(meaning)}, but {wanted} is needed here"
    return scope.error(node, cause, _HINTS[wanted])


def as_set(node: Any, scope: Scope, meaning: Meaning | None = None) -> tree.Formula:
    meaning = elaborate(node, scope) if meaning is None else meaning
    if not isinstance(meaning, tree.Formula):
        raise _mismatch(meaning, "a set", node, scope)
    return meaning


def as_map(node: Any, scope: Scope, meaning: Meaning | None = None) -> tree.Map:
    meaning = elaborate(node, scope) if meaning is None else meaning
    if not isinstance(meaning, tree.Map):
        raise _mismatch(meaning, "a map", node, scope)
    return meaning


def as_entry(node: Any, scope: Scope, meaning: Meaning | None = None) -> tree.Entry:
    meaning = elaborate(node, scope) if meaning is None else meaning
    if not isinstance(meaning, EntryName):
        raise _mismatch(meaning, "an entry", node, scope)
    return meaning.entry


def as_pattern(node: Any, scope: Scope, meaning: Meaning | None = None) -> tree.Pattern:
    meaning = elaborate(node, scope) if meaning is None else meaning
    if isinstance(meaning, Digits):
        try:
            return read_pattern(meaning.text)
        except InputError as error:
            raise scope.placed(node, error) from None
    if not isinstance(meaning, tree.Pattern):
        raise _mismatch(meaning, "a pattern", node, scope)
    return meaning


def as_term(node: Any, scope: Scope, meaning: Meaning | None = None) -> tree.Term:
    """A term. A classical pattern stands for its word."""
    meaning = elaborate(node, scope) if meaning is None else meaning
    if isinstance(meaning, Digits):
        return tree.Constant(int(meaning.text))
    if isinstance(meaning, tree.Pattern) and meaning.is_classical:
        return tree.Constant(meaning.perm)
    if not isinstance(meaning, tree.Term):
        raise _mismatch(meaning, "a number or a word", node, scope)
    return meaning


def as_words(node: Any, scope: Scope) -> tree.Term:
    """A collection to range over. A set stands for its members of length n."""
    meaning = elaborate(node, scope)
    if isinstance(meaning, tree.Formula):
        return tree.Members(meaning, tree.LENGTH)
    return as_term(node, scope, meaning)


def _unknown(name: str, scope: Scope, node: Any) -> InputError:
    known = [*scope.names, *_CONSTANTS, *scope.machines, *_CALLS, *FUNCTIONS, "Av", "Sort"]
    lowered = {candidate.lower(): candidate for candidate in [*known, "Contains"]}
    close = get_close_matches(name.lower(), lowered, n=1)
    hint = f"did you mean {lowered[close[0]]}?" if close else "define it before it is used"
    if name in ("injective", "bijection"):
        hint = f"{name}(...) is a whole claim, not a part of one"
    return UnknownName(f"unknown name {name[:60]}", hint, scope.error(node, "").place)


def _name(node: Any, scope: Scope) -> Meaning:
    name = node.children[0]
    bound = scope.names.get(name, _CONSTANTS.get(name))
    if isinstance(bound, Ambiguous):
        hint = "write size(σ) for a pattern's length, and give any other k another name"
        raise InputError("k could mean two things here", hint)
    if isinstance(bound, Macro) and not bound.parameters:
        return elaborate(bound.body, scope.inside(bound))
    if bound is None and scope.machines.get(name) is False:
        return tree.Machine(str(name))
    if bound is None and name not in (*scope.machines, *_CALLS, *FUNCTIONS, "Av", "Sort"):
        raise _unknown(name, scope, node)
    if bound is None or isinstance(bound, Macro | Recursion):
        raise InputError(f"{name} needs arguments", f"write {name}(...)")
    return bound


def check_arity(name: str, arguments: Sequence[Any], wanted: int) -> None:
    if len(arguments) != wanted:
        plural = "" if wanted == 1 else "s"
        raise InputError(
            f"{name} takes {wanted} argument{plural}, not {len(arguments)}",
            "commas separate the arguments",
        )


def _call(node: Any, scope: Scope) -> Meaning:
    name, *arguments = node.children
    bound = scope.names.get(name)
    if bound is None:
        return _built_in(node, scope)
    if isinstance(bound, Macro) and bound.parameters:
        check_arity(name, arguments, len(bound.parameters))
        given = [Macro((), argument, scope) for argument in arguments]
        inner = scope.inside(bound).naming(dict(zip(bound.parameters, given, strict=True)))
        return elaborate(bound.body, inner)
    terms = tuple(as_term(argument, scope) for argument in arguments)
    if isinstance(bound, Recursion):
        check_arity(name, arguments, bound.arity)
        return tree.Call(None, terms)
    callee = _name(node, scope)
    if isinstance(callee, tree.Function):
        check_arity(name, arguments, len(callee.parameters))
        # A call is written out wherever the claim is stored or hashed.
        scope.budget.nodes -= sum(1 for _ in tree.nodes(callee))
        return tree.Call(callee, terms)
    check_arity(name, arguments, 1)
    return tree.Operation("at", (as_term(name, scope, callee), *terms))


def _built_in(node: Any, scope: Scope) -> Meaning:
    written, *arguments = node.children
    name = {call.lower(): call for call in _CALLS}.get(written.lower(), str(written))
    if scope.machines.get(name):
        return machine(name, arguments, scope, as_pattern)
    if name in scope.machines or name in _CONSTANTS:
        raise InputError(f"{name} takes no arguments", f"write {name} alone")
    if name not in FUNCTIONS and name not in _CALLS:
        raise _unknown(name, scope, written)
    option = arguments.pop() if name in ("count", "bfile") and len(arguments) == 2 else None
    check_arity(name, arguments, _CALLS.get(name) or FUNCTIONS[name][0])
    first = elaborate(arguments[0], scope)
    match name, first:
        case "Sorted", _:
            return tree.Sorted(as_map(arguments[0], scope, first))
        case "Preimage", _:
            return tree.Preimage(as_map(arguments[0], scope, first), as_set(arguments[1], scope))
        case "members", _:
            return tree.Members(as_set(arguments[0], scope, first), as_term(arguments[1], scope))
        case "count", _:
            return tree.Count(as_set(arguments[0], scope, first), _first_entry(option, scope))
        case "bfile", Text(path):
            start, values = scope.bfiles.read(path)
            return tree.Listed(
                values, start, as_term(option, scope) if option else tree.LENGTH, path
            )
        case "bfile", _:
            raise InputError("bfile needs a file name in quotes", 'write bfile("b000108.txt")')
        case "hat", Digits() | tree.Pattern():
            pattern = as_pattern(arguments[0], scope, first)
            if not pattern.is_classical or len(pattern.perm) < 2:
                raise InputError("hat needs a classical pattern of length 2 or more")
            return tree.Pattern((pattern.perm[1], pattern.perm[0], *pattern.perm[2:]))
    others = (as_term(argument, scope) for argument in arguments[1:])
    return tree.Operation(name, (as_term(arguments[0], scope, first), *others))


def _first_entry(option: Any, scope: Scope) -> tree.Term | None:
    if option is None:
        return None
    if option.data == "comparison" and len(option.children) == 3:
        key, equals, value = option.children
        if scope.text(key) == "first" and relation_of(equals) == "==":
            return as_term(value, scope)
    raise scope.error(option, "count does not take this argument", "write count(A, first = 2)")


def _connective(name: Literal["and", "or"]) -> Callable[[Any, Scope], Meaning]:
    def connect(node: Any, scope: Scope) -> Meaning:
        sets, terms = _operands(node.children, scope)
        if terms:
            return tree.Operation(name, terms)
        return tree.And(sets) if name == "and" else tree.Or(sets)

    return connect


def _operands(
    nodes: Sequence[Any], scope: Scope
) -> tuple[tuple[tree.Formula, ...], tuple[tree.Term, ...]]:
    """The operands as sets or as terms, whichever the first one is; the other tuple is empty."""
    parts = [(node, scope, elaborate(node, scope)) for node in nodes]
    if isinstance(parts[0][2], tree.Term | Digits):
        return (), tuple(as_term(*part) for part in parts)
    return tuple(as_set(*part) for part in parts), ()


def _negation(node: Any, scope: Scope) -> Meaning:
    sets, terms = _operands(node.children, scope)
    return tree.Not(*sets) if sets else tree.Operation("not", terms)


def _implies(node: Any, scope: Scope) -> Meaning:
    sets, terms = _operands(node.children, scope)
    if sets:
        return tree.Implies(*sets)
    return tree.Operation("or", (tree.Operation("not", terms[:1]), terms[1]))


def _iff(node: Any, scope: Scope) -> Meaning:
    sets, terms = _operands(node.children, scope)
    return tree.Iff(*sets) if sets else tree.Operation("iff", terms)


def _arithmetic(node: Any, scope: Scope) -> Meaning:
    sets, terms = _operands(node.children[::2], scope)
    signs = node.children[1::2]
    if sets:
        for sign in signs:
            if sign != "-":
                raise scope.error(sign, f"`{sign}` does not apply to sets", "sets have &, | and -")
        return tree.And((sets[0], *map(tree.Not, sets[1:])))
    value = terms[0]
    for sign, term in zip(signs, terms[1:], strict=True):
        value = tree.Operation(str(sign), (value, term))
    return value


def _joined(node: Any, scope: Scope) -> Meaning:
    value, *rest = (as_term(child, scope) for child in node.children)
    for term in rest:
        value = tree.Operation("++", (value, term))
    return value


def _power(node: Any, scope: Scope) -> Meaning:
    left, right = node.children
    base, exponent = elaborate(left, scope), as_term(right, scope)
    if not isinstance(base, tree.Map):
        return tree.Operation("^", (as_term(left, scope, base), exponent))
    outer = [tree.Variable(str(i)) for i in range(scope.variables)]
    if any(part in outer for part in tree.nodes(exponent)):
        raise scope.error(right, "the power of a map can depend on n alone", "write f^(2*n-4)")
    filters = (part for part in tree.nodes(base) if isinstance(part, tree.Only))
    if any(isinstance(part, tree.Power) for part in tree.nodes(tuple(filters))):
        raise InputError(
            "a power of `only` holds another power, which is past the limit of nesting"
        )
    return tree.Power(base, exponent)


def relation_of(node: Any) -> str:
    words = " ".join(node.children)
    return "==" if words == "=" else words


def _relate(relation: str, x: tree.Entry, y: tree.Entry) -> tree.Formula:
    if relation in ("after", ">", ">=", "just after", "just above"):
        x, y = y, x
    axis: tree.Axis = "position" if relation.endswith(("before", "after")) else "value"
    if relation.startswith("just"):
        return tree.Adjacent(axis, x, y)
    if relation in ("==", "!="):
        return tree.Same(x, y) if relation == "==" else tree.Not(tree.Same(x, y))
    strict = tree.Precedes(axis, x, y)
    return tree.Or((strict, tree.Same(x, y))) if "=" in relation else strict


def _comparison(node: Any, scope: Scope) -> Meaning:
    parts = [(child, scope, elaborate(child, scope)) for child in node.children[::2]]
    relations = [relation_of(child) for child in node.children[1::2]]
    meanings = [meaning for _, _, meaning in parts]
    if any(isinstance(m, EntryName) for m in meanings) or not RELATIONS.keys() >= {*relations}:
        pairs = zip(relations, pairwise([as_entry(*part) for part in parts]), strict=True)
        atoms = tuple(_relate(relation, x, y) for relation, (x, y) in pairs)
        return atoms[0] if len(atoms) == 1 else tree.And(atoms)
    if isinstance(meanings[0], tree.Formula | tree.Map):
        raise InputError(
            "a comparison of sets or maps is a whole claim, not a part of one",
            "put each side in brackets, or join conditions with `iff` and `implies`",
        )
    if any(isinstance(m, tree.Pattern) for m in meanings):
        parts = [(c, s, as_pattern(c, s, m) if isinstance(m, Digits) else m) for c, s, m in parts]
    sides = zip(relations, pairwise([as_term(*part) for part in parts]), strict=True)
    return tree.Operation("and", tuple(tree.Operation(r, pair) for r, pair in sides))


def _within(node: Any, scope: Scope) -> Meaning:
    left, right = node.children
    item, place = elaborate(left, scope), elaborate(right, scope)
    if isinstance(item, EntryName):
        hint = "write `x before y in f`, or `x is in stack(21) when y is pushed`"
        raise InputError("`in` needs a condition on its left, not an entry", hint)
    if isinstance(item, tree.Formula) or isinstance(place, tree.Map):
        return tree.Preimage(as_map(right, scope, place), as_set(left, scope, item))
    if isinstance(place, tree.Formula):
        word = as_pattern(left, scope, item) if isinstance(item, Digits) else item
        return tree.Member(as_term(left, scope, word), place)
    if right.data == "word" and isinstance(item, tree.Pattern):
        listed = (as_term(c, scope, as_pattern(c, scope)) for c in right.children)
        place = tree.Operation("word", tuple(listed))
    return tree.Operation("in", (as_term(left, scope, item), as_term(right, scope, place)))


def _in_stack(node: Any, scope: Scope) -> Meaning:
    x, device, y = node.children
    stack = as_map(device, scope)
    if not isinstance(stack, tree.Machine) or stack.name != "stack":
        hint = "for a later stack, write `x is in stack(21) when y is pushed in f`"
        raise scope.error(device, "this is not a single stack(...)", hint)
    pushed = _name(Tree("name", [y], node.meta), scope)
    return tree.InStack(stack, as_entry(x, scope), as_entry(y, scope, pushed))


def _extreme(node: Any, scope: Scope) -> Meaning:
    x, which = node.children
    if which not in ("first", "last", "least", "greatest"):
        hint = "an entry is first, last, least or greatest"
        raise scope.error(which, f"`is {which}` means nothing", hint)
    axis: tree.Axis = "position" if which in ("first", "last") else "value"
    return tree.Extreme(axis, which in ("first", "least"), as_entry(x, scope))


def distinct_names(names: Any, scope: Scope) -> tuple[str, ...]:
    for i, name in enumerate(names.children):
        if name in names.children[:i]:
            raise scope.error(name, f"{name} is introduced twice", "use another name")
        try:
            check_new_name(name)
        except InputError as error:
            raise scope.placed(name, error) from None
    return tuple(map(str, names.children))


def _quantified(node: Any, scope: Scope) -> Meaning:
    quantifier, named, source, body = node.children
    which, names = quantifier.children[0], distinct_names(named, scope)
    inner = scope.deeper(node, len(names) - 1)
    if source is not None:
        for name in names:
            inner, _ = inner.with_variable(name)
        words, term = as_words(source, scope), as_term(body, inner)
        for i in reversed(range(scope.variables, inner.variables)):
            term = tree.Binding("all" if which == "all" else "some", str(i), words, term)
        return tree.Operation("not", (term,)) if which == "no" else term
    for name in names:
        inner, _ = inner.with_entry(name)
    entries = tuple(range(scope.entries, inner.entries))
    if which == "all":
        return tree.Forall(entries, as_set(body, inner), names)
    exists = tree.Exists(entries, as_set(body, inner), names)
    return tree.Not(exists) if which == "no" else exists


def _only(node: Any, scope: Scope) -> Meaning:
    inner, entry = scope.with_entry(node.children[0])
    return tree.Only(entry, as_set(node.children[1], inner))


def _binding(which: Literal["let", "sum"]) -> Callable[[Any, Scope], Meaning]:
    def bind(node: Any, scope: Scope) -> Meaning:
        name, source, body = node.children
        inner, variable = scope.with_variable(name)
        return tree.Binding(which, variable, as_words(source, scope), as_term(body, inner))

    return bind


def _comprehension(node: Any, scope: Scope) -> Meaning:
    body, name, source, condition = node.children
    inner, variable = scope.with_variable(name)
    words = as_words(source, scope)
    if condition is not None:
        words = tree.Binding("where", variable, words, as_term(condition, inner))
    return tree.Binding("each", variable, words, as_term(body, inner))


def _operation(name: str, *leading: tree.Term) -> Callable[[Any, Scope], Meaning]:
    return lambda node, scope: tree.Operation(
        name, (*leading, *(as_term(child, scope) for child in node.children))
    )


def _multiple(node: Any, scope: Scope) -> Meaning:
    coefficient, factor = node.children
    return tree.Operation("*", (tree.Constant(scope.whole(coefficient)), as_term(factor, scope)))


def _number(node: Any, scope: Scope) -> Meaning:
    scope.whole(node.children[0])
    return Digits(str(node.children[0]))


def _misplaced(node: Any, scope: Scope) -> Meaning:
    raise InputError("a pattern is needed here", "cells go inside mesh(132, (0,2), (2,0))")


def unquote(token: str) -> str:
    return token[1:-1].replace('""', '"')


# Each operand of these rules nests the result one level deeper.
_FOLDED = ("sum", "product", "joined")

_RULES: dict[str, Callable[[Any, Scope], Meaning]] = {
    "name": _name,
    "call": _call,
    "number": _number,
    "string": lambda node, _: Text(unquote(node.children[0])),
    "group": lambda node, scope: elaborate(node.children[0], scope),
    "pattern": lambda node, _: read_pattern(cast(str, node.children[0])),
    "pattern_call": lambda node, scope: pattern_call(node, scope, as_pattern),
    "cell": _misplaced,
    "lines": _misplaced,
    "conjunction": _connective("and"),
    "intersection": _connective("and"),
    "disjunction": _connective("or"),
    "union": _connective("or"),
    "negation": _negation,
    "implies": _implies,
    "iff": _iff,
    "sum": _arithmetic,
    "product": _arithmetic,
    "joined": _joined,
    "power": _power,
    "composition": lambda node, scope: tree.Then(tuple(as_map(c, scope) for c in node.children)),
    "comparison": _comparison,
    "within": _within,
    "in_stack": _in_stack,
    "extreme": _extreme,
    "quantified": _quantified,
    "only": _only,
    "total": _binding("sum"),
    "let": _binding("let"),
    "comprehension": _comprehension,
    "choice": _operation("if"),
    "word": _operation("word"),
    "range": _operation(".."),
    "minus": _operation("-", tree.Constant(0)),
    "multiple": _multiple,
}
