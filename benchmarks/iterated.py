"""The most passes of stack(consecutive(231)) to reach Av(132, 231): a C++ loop against permverify.

Each is a whole process, at the one length. It needs g++. Run nothing else meanwhile.
"""

import json
import subprocess
import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path

from compare import HERE, head, measure, row

MOST = "maximum(passes(stack(consecutive(231)), Av(132, 231)))"
PATIENCE = 3600


def loop(n):
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "iterated"
        subprocess.run(["g++", "-O2", "-o", program, HERE / "iterated.cpp"], check=True)
        seconds, peak, out = measure(n, program=program, patience=PATIENCE)
    if not out:
        sys.exit(f"the loop gave no answer at n = {n}")
    return seconds, peak, out.strip()


def permverify(n, guess=-1):
    """A wrong guess is refuted with the true value, and the least permutation that attains it."""
    claim = f"for {n} <= n <= {n}: {MOST} == {guess}"
    command = ["-m", "verifier", "check", claim, "--jobs", 2, "--json", "--timeout", PATIENCE]
    seconds, peak, out = measure(*command, patience=PATIENCE + 10)
    result = json.loads(out or "{}").get("claims", [{"status": "error"}])[0]
    if result["status"] not in ("holds", "refuted"):
        sys.exit(f"permverify gave no answer at n = {n}: {out}")
    return seconds, peak, str(guess) if result["status"] == "holds" else result["values"][0]


def guess(text):
    n, _, passes = text.partition("=")
    return int(n), int(passes or -1)


def show(n, name, seconds, peak, answer):
    row(str(n), name, f"{seconds:.1f}", f"{peak / 1e6:.0f}", answer)


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("n", type=int, nargs="?", default=11, help="the length for both")
    parser.add_argument(
        "--further",
        type=guess,
        nargs="+",
        default=[],
        metavar="N[=PASSES]",
        help="for permverify alone; without the right PASSES, it also finds the least witness",
    )
    options = parser.parse_args()
    permverify(8)  # Numba compiles once, and keeps the result.
    head("n", "program", "seconds", "peak MB", "passes")
    show(options.n, "C++ loop, one thread", *(plain := loop(options.n)))
    show(options.n, "permverify, two cores", *(ours := permverify(options.n, plain[2])))
    for n, passes in options.further:
        found = permverify(n, passes)
        remark = "" if found[2] == str(passes) else ", with the least witness"
        show(n, f"permverify, two cores{remark}", *found)
    print(f"\nloop / permverify at n = {options.n}: {plain[0] / ours[0]:.1f}")
    if plain[2] != ours[2]:
        sys.exit("the answers differ")


if __name__ == "__main__":
    main()
