"""A baseline: the loop over every permutation that a user of Permuta would write.

Usage: python benchmarks/with_permuta.py NAME BOUND
"""

import sys

from permuta import MeshPatt, Perm


def p(text):
    return Perm.to_standard(text)


def anchored(text, *cells):
    return MeshPatt(p(text), [*cells, *((0, row) for row in range(len(text) + 1))])


def sortable(perm, *patterns):
    stack, output = [], []
    for entry in perm:
        while not Perm.to_standard([entry, *stack]).avoids(*patterns):
            output.append(stack.pop(0))
        stack.insert(0, entry)
    return Perm(output + stack).stack_sortable()


def characterization(machine, basis):
    patterns = [p(text) for text in machine]
    return lambda perm: sortable(perm, *patterns) == perm.avoids(*basis)


def blocks_avoid_213(perm):
    cuts = [*perm.ltrmax(), len(perm)]
    blocks = (perm[i + 1 : j] for i, j in zip(cuts, cuts[1:], strict=False))  # noqa: RUF007
    return all(Perm.to_standard(block).avoids(p("213")) for block in blocks)


CLAIMS = {
    "corollary_1": characterization(["132", "231"], [p("1324"), p("2314")]),
    "theorem_3": characterization(
        ["123", "132"], [p("2314"), p("3214"), p("4213"), anchored("132", (2, 0))]
    ),
    "theorem_7": characterization(
        ["123", "312"], [anchored("132"), anchored("42531"), anchored("4213", (3, 4))]
    ),
    "theorem_5_blocks": lambda perm: (
        not sortable(perm, p("123"), p("312")) or blocks_avoid_213(perm)
    ),
    "late_failure": characterization(["132", "231"], [p("1324"), p("2314"), Perm.identity(14)]),
}


def main(name, bound):
    for n in range(1, int(bound) + 1):
        if not all(map(CLAIMS[name], Perm.of_length(n))):
            print(f"refuted at {n}", flush=True)
            return
        print(f"holds through {n}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
