"""Which assumptions differ between two projections."""

from collections.abc import Iterator

import numpy as np

from scbproj.catalogue import say
from scbproj.document.page import Column, Page, Table
from scbproj.evaluation.compared_names import Names
from scbproj.evaluation.comparison import Comparison
from scbproj.features.scenarios.scenario_rows import Row
from scbproj.model.axes import SEXES, Mask, origin_names, runs
from scbproj.model.results import Results

_MOST_SPANS = 4


def changes_page(compared: Comparison, names: Names) -> Page:
    language = names.language
    tables = [*_assumptions(compared, names), *_rows(compared, names)]
    note = (
        say("comparison.changes_note", language, years=compared.years[1:])
        if compared.changed
        else ""
    )
    if compared.obstacle:
        note = say("comparison.side_by_side", language, why=names.in_note(compared.obstacle))
    return Page("comparison_changes", names.say("changes_title"), [note], tables)


def _assumptions(compared: Comparison, names: Names) -> Iterator[Table]:
    language = names.language
    if not compared.changed:
        return
    labels = [say(f"comparison.of_{name}", language) for name in compared.changed]
    texts = [_change(compared, name, names) for name in compared.changed]
    columns = [
        Column(say("comparison.assumption", language), labels, "text"),
        Column(say("comparison.change", language), texts, "prose"),
    ]
    bold = [at for at, cells in enumerate(compared.changed.values()) if cells.any()]
    yield Table(columns, bold_rows=bold)


def _change(compared: Comparison, name: str, names: Names) -> str:
    """The years, ages and populations in which an assumption differs, or a share's two values."""
    language = names.language
    cells = compared.changed[name]
    if not cells.any():
        return say("comparison.unchanged", language)
    if cells.ndim == 0:
        a, b = (getattr(results.effective, name) for results in (compared.a, compared.b))
        return names.say("from_to", a=a, b=b)
    first_year = compared.years[0 if name == "start" else 1]
    cells = cells.reshape(-1, *cells.shape[-3:])
    years, origins, sexes, ages = (_along(cells, axis) for axis in range(4))
    who = [SEXES[sex] for sex in sexes] if len(sexes) < cells.shape[2] else []
    if len(origins) < cells.shape[1]:
        who += [origin_names(2)[origin] for origin in origins]
    open_age = compared.open_age
    where = say(
        "comparison.changed_in",
        language,
        years=_spans([first_year + year for year in years]),
        ages=_spans([min(age, open_age) for age in ages]),
        plus="+" if ages[-1] >= open_age else "",
    )
    return "; ".join([where, *(say(f"scenarios.who_{one}", language) for one in who)])


def _along(cells: Mask, axis: int) -> list[int]:
    return [int(at) for at in np.flatnonzero(cells.any(axis=tuple({0, 1, 2, 3} - {axis})))]


def _spans(numbers: list[int]) -> list[range]:
    """Unbroken spans, or from the first to the last if they are many."""
    spans = runs(numbers)
    return spans if len(spans) <= _MOST_SPANS else [range(numbers[0], numbers[-1] + 1)]


def _rows(compared: Comparison, names: Names) -> Iterator[Table]:
    language = names.language
    a, b = (
        [row.describe(language) for row in _in_force(results)]
        for results in (compared.a, compared.b)
    )
    if said := list(dict.fromkeys(a + b)):
        sides = ["a" if text not in b else "b" if text not in a else "both" for text in said]
        columns = [
            Column(
                say("comparison.holds_in", language),
                [names.say(f"in_{side}") for side in sides],
                "text",
            ),
            Column(say("comparison.row", language), said, "prose"),
        ]
        yield Table(columns, say("comparison.rows", language))


def _in_force(results: Results) -> tuple[Row, ...]:
    scenarios = results.given.scenarios
    return scenarios.in_force() if scenarios else ()
