"""The sheet with the pattern for 1 November, read and written, and the table that it gives."""

from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, Text
from scbproj.document.page import Page
from scbproj.document.sheet import Sheet
from scbproj.document.tidy import Tidy, persons_table
from scbproj.features.november.november_pattern import (
    November,
    NovemberRow,
    pattern_of,
    projected_november,
)
from scbproj.model.age_groups import AgeGroup
from scbproj.model.assumptions import Assumptions
from scbproj.model.results import Results
from scbproj.problems import Place, Problem, error, warning
from scbproj.workbook.forms import AGES, YEAR, Field, Form
from scbproj.workbook.long_tables import Records, form_page
from scbproj.workbook.source import Frame, Source

_LARGEST_LIKELY = 0.15
"""A larger addition that is typed is probably a percentage without its sign."""
_ADDITION = Field(
    "addition",
    Text("Tillägg", "Addition"),
    "number",
    Text(
        "Så många fler än vid en jämn förändring under året, till exempel 2 %.",
        "So many more than with an even change over the year, such as 2%.",
    ),
    required=True,
    minimum=-1,
    maximum=1,
    style="percent2",
)
NOVEMBER = Form(
    "november",
    Text("1 november", "1 November"),
    "option",
    about=Text(
        "Hur folkmängden den 1 november brukar avvika från en jämn förändring under året, efter "
        "ålder vid årets slut. Tillägget kan skrivas över. Det ändrar inte prognosen för den "
        "31 december.",
        "How the population on 1 November usually differs from an even change over the year, by "
        "age at the year's end. The addition can be typed over. It does not change the "
        "projection for 31 December.",
    ),
    fields=(
        replace(
            AGES,
            required=True,
            help=Text("Åldrar utan rad får inget tillägg.", "Ages with no row get no addition."),
        ),
        _ADDITION,
        replace(
            _ADDITION,
            key="estimated",
            name=Text("Skattat", "Estimated"),
            help=Text("Skattningens tillägg, att jämföra med.", "The estimate's, to compare with."),
            required=False,
        ),
        replace(YEAR, help=Text("Basåret, om det har ett utfall.", "The base year, if counted.")),
        Field(
            "count",
            Text("Utfall", "Counted"),
            "number",
            Text(
                "Personer den 1 november basåret, i alla åldrar eller ingen.",
                "Persons on 1 November of the base year, at all ages or at none.",
            ),
            minimum=0,
            style="count",
        ),
    ),
)
SHEETS: tuple[Sheet, ...] = (NOVEMBER,)


def read(source: Source) -> November | None:
    records = source.records(NOVEMBER)
    if not records or not records.sound:
        return None
    if source.frame:
        source.problems += _problems(records, source.frame)
    return tuple(NovemberRow(**{f.key: row[f.key] for f in NOVEMBER.fields}) for row in records)


def _problems(records: Records, frame: Frame) -> list[Problem]:
    """Overlapping ages, a split open class, unlikely additions, and an incomplete count."""
    problems, base = [], frame.years[0] - 1
    covered, counted = np.zeros((2, frame.open_age + 1), dtype=bool)
    for row in records:
        group, place = AgeGroup(*row["ages"]), row.place("ages")
        ages = group.total(np.eye(frame.open_age + 1)) > 0
        if not group.fits(frame.open_age):
            problems.append(error("derived.open_class", place, ages=group.span, age=frame.open_age))
        elif covered[ages].any():
            problems.append(error("november.overlap", place))
        if abs(row["addition"]) > _LARGEST_LIKELY and row["addition"] != row["estimated"]:
            percent = 100 * row["addition"]
            problems.append(warning("november.large", row.place("addition"), percent=percent))
        covered[ages] = True
        counted[ages] = row["count"] is not None and row["year"] == base
    if not problems and any(records.columns["count"]) and not counted.all():
        first = int(counted.argmin())
        problems.append(warning("november.count", Place(records.grid.name), year=base, age=first))
    return problems


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    rows = [vars(row) for row in assumptions.november or ()]
    return [form_page(NOVEMBER, rows, language)] if rows else []


def tidy(results: Results) -> dict[str, Tidy]:
    """The projected years, by region where there are regions, like the table `population`."""
    outcome = (results.regional or results).outcome
    persons = projected_november(outcome.population, pattern_of(results))
    regions = {"region": results.regional.regions.codes} if results.regional else {}
    return {"population_1_november": persons_table(persons, outcome.years, **regions)}
