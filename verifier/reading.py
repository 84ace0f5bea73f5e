"""Reading claims, sets and maps, with the shipped prelude and every machine."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from verifier.direct.machines import simulators
from verifier.errors import InputError
from verifier.syntax import documents, tree
from verifier.syntax.claims import Claim, Origin
from verifier.syntax.scope import BFiles
from verifier.syntax.source import Source, read_text

_PACKAGE = Path(__file__).parent
# A wheel holds the folder inside the package; a checkout holds it beside the package.
ENCODINGS = (_PACKAGE if (_PACKAGE / "encodings").is_dir() else _PACKAGE.parent) / "encodings"
PAPER = ENCODINGS / "paper.claims"


class NoClaims(InputError):
    """A claim file that holds definitions at most."""


def _machines() -> dict[str, bool]:
    return {name: simulator.TAKES_PATTERNS for name, simulator in simulators().items()}


@cache
def prelude() -> str:
    return read_text(ENCODINGS / "prelude.claims")


def _reader(folder: Path = Path()) -> documents.Reader:
    return documents.Reader(_machines(), prelude(), BFiles(folder))


def read_set(text: str) -> tree.Formula:
    return _reader().set(text)


def read_map(text: str) -> tree.Map:
    return _reader().map(text)


def read_claim(text: str) -> Claim:
    return _reader().claim(text)


def read_file(path: Path) -> list[Claim]:
    """The claims of a file. Its b-files are looked for beside it."""
    claims = _reader(path.parent).file(Source(read_text(path), str(path)))
    if not claims:
        raise NoClaims(f"{path} holds no claim", "write `claim NAME: A == B`")
    return claims


def rebuild(name: str, origin: Origin) -> Claim:
    """A stored claim, read from its stored text alone."""
    return documents.rebuild(_machines(), name, origin)


def read_pattern(text: str) -> tree.Pattern:
    match read_set(f"Contains({text})"):
        case tree.Contains(pattern):
            return pattern
    raise InputError(f"{text[:60]} is not a pattern")


def _files(argument: str) -> list[Path] | None:
    """The claim files that a command-line argument names; None if it is a claim."""
    path = Path(argument)
    with suppress(OSError):
        if argument and path.is_dir():
            found = sorted(p for p in path.glob("*.claims") if p.name != "prelude.claims")
            if not found:
                raise InputError(f"{path} holds no *.claims file")
            return found
        if argument and path.exists():
            return [path]
    if path.parent == Path("encodings") and (ENCODINGS / path.name).is_file():
        return [ENCODINGS / path.name]
    looks_like_a_file = re.fullmatch(r"[^=<>]*\.claims|[\w~:\\/.-]*[/.][\w\\/.-]*", argument)
    return [path] if looks_like_a_file else None


def read_arguments(arguments: Sequence[str], only: Sequence[str] = ()) -> list[Claim]:
    """The claims that the arguments spell or whose files they name. With none, the paper's."""
    claims: dict[str, Claim] = {}
    for argument in arguments or [str(PAPER)]:
        paths = _files(argument)
        found = [(p, c) for p in paths or () for c in read_file(p)]
        for path, claim in found or [(Path(), read_claim(argument))]:
            if only and not any(fnmatchcase(claim.name, glob) for glob in only):
                continue
            # Results are stored by name, so two files cannot share one.
            if claims.get(claim.name, claim) != claim:
                claim = replace(claim, name=f"{path}:{claim.name}")
            claims[claim.name] = claim
    for glob in only:
        if not any(fnmatchcase(name, glob) for name in claims):
            raise InputError(f"no claim is named {glob}", "--only takes a name, with * as wildcard")
    return list(claims.values())
