"""What Jupyter shows. It has no script and no style sheet, so it survives in a shared notebook."""

from collections.abc import Sequence
from html import escape

from verifier.pictures.drawing import draw
from verifier.pictures.frames import can_draw
from verifier.pictures.plots import plot
from verifier.pictures.svg import svg
from verifier.result import Result, Run
from verifier.syntax.permutations import show_perm


def _text(thing: object) -> str:
    return f"<pre>{escape(str(thing))}</pre>"


def _with_text(picture: str, thing: object) -> str:
    return (
        f'<div style="overflow-x: auto">{picture}</div>'
        f"<details><summary>As text</summary>{_text(thing)}</details>"
    )


def permutation_svg(perm: Sequence[int]) -> str:
    return svg(plot(perm), show_perm(perm))


def run_html(run: Run) -> str:
    return _with_text(draw(run), run) if can_draw(run.passes) else _text(run)


def result_html(result: Result) -> str:
    return _text(result) if result.witness is None else _with_text(draw(result), result)
