"""The population by level of education: by static shares, or by transitions along cohorts."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from scbproj.features.needs.needs_rows import Derivations, Line, Lines, by_name
from scbproj.features.needs.profiles import Populations, Profile
from scbproj.model.age_groups import AgeGroup, GroupSet, fitted_set, group_totals
from scbproj.model.axes import Array, aged, ratio, with_open_class
from scbproj.model.names import name_key
from scbproj.model.rules import SHARES_ROUNDING
from scbproj.problems import Place, Problem, error, warning

SCHOOLING_AGES = range(5, 31)
_REPORTED = GroupSet("", (AgeGroup(0, 24), AgeGroup(25, 64), AgeGroup(65)))


@dataclass(frozen=True, eq=False)
class Education:
    levels: tuple[str, ...]
    """The levels' names, from the lowest."""
    groups: tuple[AgeGroup, ...]
    by_transitions: bool
    persons: Array
    """`(year, area, level, sex, age group)`."""


def education(sheets: Derivations, areas: Populations) -> Education:
    """The population by level of education, sex and broad age group."""
    levels = _ordered(sheets.education, areas.problems)
    shares = _static_shares(levels, areas)
    if sheets.transitions:
        shares = _along_cohorts(next(shares), _steps(sheets.transitions, levels, areas), areas)
    groups = fitted_set(_REPORTED, areas.shape[-1] - 1).groups
    persons = np.stack(
        [
            group_totals((areas.population(index) * share).sum(axis=-3), groups).swapaxes(0, 1)
            for index, share in enumerate(shares)
        ]
    )
    persons = areas.totalled(persons, sheets.education + sheets.transitions)
    return Education(tuple(levels), groups, bool(sheets.transitions), persons)


def _ordered(lines: Lines, problems: list[Problem]) -> dict[str, list[Line]]:
    """Each level's rows, from the lowest rank. A rank that is not the level's own is an error."""
    levels = sorted(by_name(lines).items(), key=lambda level: level[1][0].rank or 0)
    holders: dict[float | None, str] = {}
    for name, rows in levels:
        for line in rows:
            if line.rank != rows[0].rank or holders.setdefault(line.rank, name) != name:
                problems.append(error("derived.rank", line.place, name=name))
                break
    return dict(levels)


def _static_shares(levels: dict[str, list[Line]], areas: Populations) -> Iterator[Array]:
    """Each year's shares as `(level, area, origin, sex, age)`, checked to sum to 1."""
    profiles = [Profile(lines, areas) for lines in levels.values()]
    lines = [line for rows in levels.values() for line in rows]
    summed = slice(1, None) if any(line.region for line in lines) else slice(None)
    for index in range(len(areas.years)):
        shares = np.stack([profile.at(index) for profile in profiles])
        total = shares.sum(axis=0)
        wrong = np.zeros(total.shape, dtype=bool)
        wrong[summed] = np.abs(total[summed] - 1) > SHARES_ROUNDING
        if wrong.any() and not areas.failed:
            place = _row_for(tuple(np.argwhere(wrong)[0]), lines, areas)
            words = areas.first(wrong, index)
            areas.problems.append(error("derived.level_sum", place, sum=total[wrong][0], **words))
        yield ratio(shares, total, otherwise=0.0)


def _row_for(cell: tuple[int, ...], lines: list[Line], areas: Populations) -> Place:
    """Where to report a faulty cell: at a row that covers it, or else at the sheet."""
    for line in sorted(lines, key=lambda line: line.region is None):
        if Profile([line], areas).given[cell]:
            return line.place
    return Place(lines[0].place.sheet)


def _steps(
    lines: Lines, levels: dict[str, list[Line]], areas: Populations
) -> list[tuple[Profile, Profile]]:
    """The probability of reaching each level but the lowest, and its trend."""
    keys = [name_key(name) for name in levels][1:]
    for line in lines:
        first, last = line.ages or (0, None)
        if name_key(line.name) not in keys:
            names = [*levels][1:]
            areas.problems.append(error("derived.level", line.place, name=line.name, names=names))
        if first not in SCHOOLING_AGES or last not in SCHOOLING_AGES:
            areas.problems.append(error("derived.schooling", line.place, ages=SCHOOLING_AGES))
    reaching = [[line for line in lines if name_key(line.name) == key] for key in keys]
    for (name, rows), steps in zip([*levels.items()][1:], reaching, strict=True):
        if not steps:
            areas.problems.append(warning("derived.unreached", rows[0].place, name=name))
    return [
        (Profile(steps, areas), Profile(steps, areas, lambda line: line.trend or 0.0))
        for steps in reaching
    ]


def _along_cohorts(
    shares: Array, steps: list[tuple[Profile, Profile]], areas: Populations
) -> Iterator[Array]:
    """Age each cohort's shares a year at a time, and apply the transitions between levels.

    Deaths and moves are taken not to depend on the level, so they leave the shares as they are.
    """
    yield shares
    for index in range(1, len(areas.years)):
        # The tiny weight lets a cohort with nobody in it keep its shares for later arrivals.
        cohorts = with_open_class(aged(shares * (areas.population(index - 1) + 1e-12)))
        shares = ratio(cohorts, cohorts.sum(axis=0), otherwise=0.0)
        shares[0, ..., 0] = 1
        for level, (probability, trend) in reversed(list(enumerate(steps))):  # one step a year
            rising = shares[level] * np.minimum(
                probability.at(index) * (1 + trend.at(index)) ** index, 1.0
            )
            shares[level] -= rising
            shares[level + 1] += rising
        yield shares
