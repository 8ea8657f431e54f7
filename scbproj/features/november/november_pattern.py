"""How an area's population on 1 November differs, by age, from an even change over the year."""

from dataclasses import dataclass, replace

import numpy as np

from scbproj.model.age_groups import AgeGroup, GroupSet, fitted_set, group_totals
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, ratio, runs
from scbproj.model.budget import on_first_of_november
from scbproj.model.history import History
from scbproj.model.results import Results
from scbproj.problems import Problem, note, warning

OCTOBER = 10
"""The count at the end of this month is that of 1 November."""
PATTERN_YEARS = 5
_OTHER_AREA = 0.05
"""A count that is this far from the year-end populations is not of the same area."""


@dataclass(frozen=True)
class NovemberRow:
    ages: tuple[int, int | None]
    addition: float
    """The share by which these ages exceed an even change over the year."""
    estimated: float | None = None
    """The addition as it was estimated, which shows whether it has been typed over."""
    year: int | None = None
    count: float | None = None
    """Persons counted on 1 November of `year`."""


November = tuple[NovemberRow, ...]


def with_november(assumptions: Assumptions, history: History) -> tuple[Assumptions, list[Problem]]:
    """Add the pattern of the last years with an October count, and the base year's count."""
    october, past = history.monthly.get(OCTOBER), assumptions.past
    if october is None:
        return assumptions, [warning("november.no_october")] if history.monthly else []
    counts = dict(zip(october.years, october.values.sum(axis=(1, 2, 3)), strict=True))
    known = [year for year in (past.years[1:] if past else ()) if year in counts]
    years = [year for year in known if np.isfinite(counts[year]).all()][-PATTERN_YEARS:]
    if past is None or not years:
        return assumptions, [warning("november.no_years")]

    even = on_first_of_november(past.population.sum(axis=(1, 2)))
    spans = GroupSet("", tuple(AgeGroup(*span) for span in october.spans))
    groups = fitted_set(spans, even.shape[-1] - 1).groups
    starts = [october.ages.index(group.first) for group in groups]
    counted = np.add.reduceat([counts[year] for year in years], starts, axis=-1)
    expected = group_totals(even[[past.years.index(year) - 1 for year in years]], groups)
    if abs(counted.sum() - expected.sum()) > _OTHER_AREA * expected.sum():
        return assumptions, [warning("november.other_area")]
    additions = (ratio(counted.sum(axis=0), expected.sum(axis=0), 1.0) - 1).clip(-1, 1).round(5)
    rows = [
        NovemberRow((group.first, group.last), float(addition), float(addition))
        for group, addition in zip(groups, additions, strict=True)
    ]
    if years[-1] == assumptions.first_year - 1 and october.ages[0] == 0 and not groups[-1].last:
        by_row = zip(rows, counted[-1], strict=True)
        rows = [replace(row, year=years[-1], count=float(count)) for row, count in by_row]
    told = note("november.estimated", years=runs(years))
    return replace(assumptions, november=tuple(rows)), [told]


def carried_november(
    old: Assumptions, new: Assumptions, problems: list[Problem]
) -> November | None:
    """The next round's sheet: the new estimate if there is one, and else the old pattern."""
    rows = old.november or ()
    if not new.november:
        if old.first_year != new.first_year:
            return without_count(rows)
        return rows or None
    if typed := [AgeGroup(*row.ages).span for row in rows if row.addition != row.estimated]:
        problems.append(warning("november.typed_over", ages=typed))
    return new.november


def pattern_of(results: Results) -> November:
    return results.given.november or ()


def without_count(pattern: November | None) -> November | None:
    """The additions alone, for another base year or for one of the regions."""
    return tuple(replace(row, year=None, count=None) for row in pattern or ()) or None


def projected_november(population: Array, pattern: November) -> Array:
    """`(year, …, age)` on 31 December, as 1 November of each year but the first."""
    persons = on_first_of_november(population)
    for row in pattern:
        persons[..., AgeGroup(*row.ages).ages] *= 1 + row.addition
    return persons


def counted_november(results: Results) -> Array:
    """The base year's count by age, or NaN. A span is split as its ages were on 31 December."""
    start = results.outcome.population[0].sum(axis=(0, 1)) + 1e-9
    persons = np.full_like(start, np.nan)
    for row in results.given.november or ():
        if row.count is not None and row.year == results.given.first_year - 1:
            ages = AgeGroup(*row.ages).ages
            persons[ages] = row.count * start[ages] / start[ages].sum()
    return np.asarray(persons)
