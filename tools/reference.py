"""The reference page of every sheet and column, from the workbook layout."""

from collections.abc import Iterable, Iterator, Sequence

from scbproj.catalogue import say
from scbproj.estimation.sheets import setting_layout
from scbproj.storage.all_sheets import SHEETS
from scbproj.workbook import fixed_layout
from scbproj.workbook.forms import Field, Form

_HEAD = """\
# Every sheet and column

Made from the workbook layout by `python -m tools.refresh`. Both languages are always read.
[The workbook](workbook.md) tells how the sheets are laid out. A column in **bold** is required.
"""
_KINDS = {"text": "text", "code": "code or name", "year": "year", "ages": "ages"}


def reference() -> str:
    return "\n".join([_HEAD, *_sections()])


def _sections() -> Iterator[str]:
    yield "## Settings, on `Pyramid`\n"
    yield _fields(fixed_layout.SETTINGS)
    yield "## Sheets by age and year\n"
    yield "With one population, the ending (` S`, ` U`, ` native`, ` foreign`) is left out.\n"
    yield _table(
        ("Swedish", "English", "holds"),
        (
            (f"`{grid.name.sv}`", f"`{grid.name.en}`", say(f"inputs.unit_{grid.array}", "en"))
            for grid in fixed_layout.slots(origins=2)
        ),
    )
    for role, title in (("option", "Optional sheets"), ("history", "The history workbook")):
        yield f"## {title}\n"
        for form in SHEETS:
            if isinstance(form, Form) and form.role == role:
                yield f"### `{form.name.sv}` (`{form.name.en}`)\n\n{form.about.en}\n"
                yield _fields(form.fields)
    yield "## Estimation settings\n"
    yield "Rows of the history's sheet of settings: see [the defaults](assumptions.md).\n"
    yield _fields(setting_layout.SETTINGS)
    yield "## Sheets that are written and never read\n"
    written = (one for one in SHEETS if one.role in ("result", "info"))
    yield _table(("Swedish", "English"), ((f"`{s.name.sv}`", f"`{s.name.en}`") for s in written))


def _fields(fields: Iterable[Field]) -> str:
    def row(field: Field) -> tuple[str, ...]:
        mark = "**" if field.required else ""
        names = (f"{mark}{name}{mark}" for name in (field.name.sv, field.name.en))
        return (*names, _takes(field), field.help.en)

    return _table(("Swedish", "English", "takes", "meaning"), map(row, fields))


def _takes(field: Field) -> str:
    if field.choices:
        names = field.choices.values()
        return ", ".join(n.en if n.en == n.sv else f"{n.sv} ({n.en})" for n in names)
    limits = {"from": field.minimum, "to": field.maximum}
    bounds = (f"{word} {limit:g}" for word, limit in limits.items() if limit is not None)
    return " ".join([_KINDS.get(field.kind, "number"), *bounds])


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)
