"""The manual's table of the method's constants, made from `scbproj/estimation/method.py`."""

import ast
import inspect
from itertools import pairwise
from pathlib import Path

from scbproj.estimation.method import BLEND, LONG_RUN_MEANS, Method

PAGE = Path(__file__).resolve().parents[1] / "docs/assumptions.md"
HEADER = "| constant | Blend | Long-run means, if other | meaning | source |"


def described() -> dict[str, tuple[str, str]]:
    """Each constant's meaning and source, from the docstring under its field."""
    record = ast.parse(inspect.getsource(Method)).body[0]
    assert isinstance(record, ast.ClassDef)
    found = {}
    for field, after in pairwise(record.body):
        if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr):
            meaning, source = " ".join(ast.literal_eval(after.value).split()).split(" Source: ")
            found[ast.unparse(field.target)] = meaning, source.removesuffix(".")
    return found


def table() -> str:
    lines = [HEADER, "|---" * 5 + "|"]
    for name, (meaning, source) in described().items():
        blend, earlier = (_shown(getattr(method, name)) for method in (BLEND, LONG_RUN_MEANS))
        other = "" if earlier == blend else earlier
        lines.append(f"| `{name}` | {blend} | {other} | {meaning} | {source} |")
    return "\n".join(lines)


def with_current_table(page: str) -> str:
    before, rest = page.split(HEADER)
    return before + table() + rest[rest.index("\n\n") :]


def _shown(value: object) -> str:
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(f"({_shown(v)})" if isinstance(v, tuple) else _shown(v) for v in value)
    return f"{value:,}".removesuffix(".0")


if __name__ == "__main__":
    PAGE.write_text(with_current_table(PAGE.read_text("utf-8")), encoding="utf-8", newline="\n")
