"""The housing plan, as a change in the moves in from the rest of the country, or in net migration.

The assumed migration comes from past years, and so already holds those years' building. Only what
is built above or below that level brings in more persons or fewer, as `housing_gain.py` works out.
Where in the municipality they live is the matter of `regions/area_dwellings.py`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scbproj.estimation.exposure import year_weights
from scbproj.features.housing import housing_gain, plan_notes
from scbproj.features.housing.dwelling_types import DwellingType
from scbproj.features.housing.housing_plan import Building, Housing, unknown_areas
from scbproj.features.regions.region_data import Regions
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, ratio, runs
from scbproj.model.names import name_key
from scbproj.problems import InputError, Problem, error, raise_errors


@dataclass(frozen=True, eq=False)
class HousingEffect:
    """What the plan does in the projected years. It is kept with the changed assumptions."""

    base_weights: dict[int, float]
    """The base years that the plan has rows for. Their weights sum to 1."""
    areas: tuple[str, ...]
    """Codes, if the assumptions have regions. An empty one stands for rows without an area."""
    types: tuple[DwellingType, ...]
    planned_years: range
    """The projected years up to the plan's last row. Empty if it has only past years."""
    base: Array
    """`(area, type)`: dwellings a year in the base years, less those demolished."""
    base_level: Array
    """`(year, area, type)`: the building that each year's assumed migration already holds."""
    built: Array
    """`(year, area, type)`: the plan's net dwellings; the base level once the plan has ended."""
    demolished: Array
    """`(year, area, type)`: the dwellings that `built` has been lessened by."""
    planned_demolished: Array
    """`(year, year of completion, area, type)`: those of them that the plan itself had built.

    The years of completion are those of `earlier`, and then the projected ones.
    """
    earlier: Array
    """`(year, area, type)`: dwellings completed, from the plan's first row up to the base year."""
    residents: Array
    """`(year, type, origin, sex, age)`: the persons in one new dwelling."""
    schedule: str
    """The field of `Assumptions` that the plan changes: `movers_in`, or else `net_migrants`."""
    added: Array
    """`(year, origin, sex, age)`: the change in that schedule."""
    spread: float
    """The standard deviation of `added`, as a share of it. It is one error for all years."""
    problems: tuple[Problem, ...]

    def unfilled(self, completed: Array) -> Array:
        """Those of the `(…, type)` dwellings that have no residents in the year of completion."""
        return np.asarray(completed * [1 - kind.first_year_share for kind in self.types])

    def by_year_filled(self, completed: Array) -> Array:
        """`(…, year, area, type)` dwellings, with the unfilled ones moved to the next year."""
        occupied = completed - self.unfilled(completed)
        occupied[..., 1:, :, :] += self.unfilled(completed)[..., :-1, :, :]
        return np.asarray(occupied)

    @property
    def older_demolished(self) -> Array:
        """`(year, area, type)`: the demolished dwellings that the plan had not built."""
        return np.asarray(self.demolished - self.planned_demolished.sum(axis=1))


@dataclass(frozen=True, eq=False)
class PopulationEffect:
    """The projected population with the housing plan, less that without it."""

    persons: Array
    """`(projected year, origin, sex, age)`: the population with the plan, less that without it."""


Revision = Callable[[Building], Building]
"""A scenario's change to a row for a projected year."""


def with_housing(assumptions: Assumptions, revised: Revision | None = None) -> Assumptions:
    """The assumptions with the plan's gain among their migrants, and a `HousingEffect`."""
    plan = assumptions.housing
    if plan is None or not plan.rows or assumptions.housing_effect is not None:
        return assumptions
    schedule = housing_gain.changed_schedule(assumptions)
    migrants = getattr(assumptions, schedule)
    errors = plan.errors(assumptions.first_year, migrants is not None)
    raise_errors([*errors, *unknown_areas(plan, assumptions.regions)])
    effect = _effect(_in_regions(plan, assumptions.regions), assumptions, schedule, revised)
    migrants = migrants.copy()
    migrants[assumptions.projected] += effect.added
    return replace(assumptions, housing_effect=effect, **{schedule: migrants})


def _in_regions(plan: Housing, regions: Regions | None) -> Housing:
    """The plan with each area as its region's code."""
    if regions is None:
        return plan
    positions = {area: regions.position(area) for area in {row.area for row in plan.rows} - {""}}
    codes = {area: regions.codes[at] for area, at in positions.items() if at is not None}
    rows = tuple(replace(row, area=codes.get(row.area, "")) for row in plan.rows)
    return replace(plan, rows=rows)


def _effect(
    plan: Housing, assumptions: Assumptions, schedule: str, revised: Revision | None
) -> HousingEffect:
    years, types = assumptions.years, plan.used_types
    areas = tuple(sorted({row.area for row in plan.rows}, key=lambda area: (not area, area)))
    listed = sorted({row.year for row in plan.rows})
    planned_years = range(years.start, min(listed[-1] + 1, years.stop))
    weights = _base_weights(plan, assumptions)
    base_years = sorted(weights.keys() & listed)
    if not base_years:
        raise InputError([error("housing.other_base", plan.place, years=runs(weights))])
    base_shares = _shares(weights, base_years)
    base = np.tensordot(base_shares, _dwellings(plan.rows, base_years, areas, types), axes=1)

    usual, last_lagged = _base_level(plan, assumptions, weights, areas)
    base_level = _dwellings(usual, years, areas, types)
    coming = [row for row in plan.rows if row.year in years]
    coming += [row for row in usual if row.year not in planned_years]
    coming = [*map(revised, coming)] if revised else coming
    built = _dwellings(coming, years, areas, types)
    demolished = -_dwellings([row for row in coming if row.number < 0], years, areas, types)
    past = range(listed[0], years.start)
    earlier = _dwellings([row for row in plan.rows if row.number > 0], past, areas, types)
    empty_areas = assumptions.regions.empty if assumptions.regions else []
    standing = [*(row for row in plan.rows if row.year in past), *coming]
    planned_demolished = np.zeros((len(years), len(past) + len(years), *built.shape[1:]))
    for year, completed in _demolished_planned(standing, empty_areas):
        if year in years:
            at = years.index(year)
            planned_demolished[at] += _dwellings([completed], [*past, *years], areas, types)

    movers = housing_gain.usual_movers(assumptions)
    residents = np.zeros((len(years), len(types), *movers.shape[1:]))
    for index, kind in enumerate(types):
        residents[:, index] = kind.residents(movers, assumptions.start)
    extra = housing_gain.extra_dwellings(
        built.sum(axis=1), base_level.sum(axis=1), last_lagged, len(planned_years), types
    )
    wanted = housing_gain.wanted_migrants(extra, types, residents, assumptions)
    added = housing_gain.possible_migrants(wanted, assumptions)

    has_level = bool(planned_years and base.any())
    problems = (
        plan_notes.base_level(plan, base_level, base, base_years, years),
        *plan_notes.years_without_rows(plan, list(weights), years, has_level),
        *plan_notes.unchecked_years(plan, base_years),
        *(plan_notes.defaults_used(plan, types) if planned_years or any(areas) else ()),
        *plan_notes.too_few_migrants(plan, years, (added - wanted).sum(axis=PERSONS)),
    )
    return HousingEffect(
        base_weights=dict(zip(base_years, base_shares, strict=True)),
        areas=areas,
        types=types,
        planned_years=planned_years,
        base=base,
        base_level=base_level,
        built=built,
        demolished=demolished,
        planned_demolished=planned_demolished,
        earlier=earlier,
        residents=residents,
        schedule=schedule,
        added=added,
        spread=_spread(extra, types),
        problems=problems,
    )


def _spread(extra: Array, types: Sequence[DwellingType]) -> float:
    """The mean of the types' spreads, weighted by the persons that each adds or takes away."""
    persons = np.abs(extra).sum(axis=0) * [kind.persons * kind.gained_share for kind in types]
    return float(ratio(persons @ [kind.gain_spread for kind in types], persons.sum(), 0.0))


def _demolished_planned(
    rows: Sequence[Building], empty_areas: Sequence[str]
) -> Iterator[tuple[int, Building]]:
    """Each year of demolition, with the dwellings of an earlier row that it takes, oldest first.

    It takes those of its own project, or any in an area that had no residents at the start.
    """
    standing: dict[tuple[str, str, str], list[Building]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: (row.year, row.expected > 0)):
        if not (row.project or row.area in empty_areas):
            continue
        built = standing[
            row.area, row.type, "" if row.area in empty_areas else name_key(row.project)
        ]
        wanted = -row.expected
        if wanted < 0:
            built.append(replace(row, number=row.expected, share=None))
        while wanted > 0 and built:
            oldest = built.pop(0)
            yield row.year, replace(oldest, number=min(wanted, oldest.number))
            if wanted < oldest.number:
                built.insert(0, replace(oldest, number=oldest.number - wanted))
            wanted -= oldest.number


def _base_weights(plan: Housing, assumptions: Assumptions) -> dict[int, float]:
    """The years that the moves were estimated from, or else all that the plan reaches back to."""
    basis = assumptions.basis
    if basis and (years := basis.base_years.get("migration")):
        return dict(zip(years, year_weights(len(years), basis.weighting), strict=True))
    return dict.fromkeys(range(min(row.year for row in plan.rows), assumptions.first_year), 1.0)


def _shares(weights: Mapping[int, float], years: Sequence[int]) -> Array:
    """The weights of these years, scaled to sum to 1."""
    chosen = np.array([weights.get(year, 0.0) for year in years])
    return ratio(chosen, chosen.sum(), otherwise=1 / len(years))


def _base_level(
    plan: Housing, assumptions: Assumptions, weights: Mapping[int, float], areas: Sequence[str]
) -> tuple[list[Building], Array]:
    """Rows for the building that each projected year's migration already holds.

    A past year's building has the weight that the estimate gave to the migration that it brought.
    The lagged building of the last past year, by type, is returned too.
    """
    types = plan.used_types
    past = sorted({row.year for row in plan.rows if row.year < assumptions.first_year})
    new = _dwellings([row for row in plan.rows if row.number > 0], past, areas, types)
    gone = _dwellings([row for row in plan.rows if row.number < 0], past, areas, types)
    dwellings = np.stack([new, gone], axis=1)  # apart, since a scenario treats them differently
    lagged = housing_gain.lagged(dwellings, types, before=dwellings[0])

    # A year without recorded weights has those of the year before, or else the base years'.
    recorded = assumptions.basis.migration_weights if assumptions.basis else {}
    rows = []
    for year in assumptions.years:
        weights = recorded.get(year, weights)
        level = np.tensordot(_shares(weights, past), lagged, axes=1)
        rows += [
            Building(year, types[kind].name, level[sign, at, kind], area=areas[at], after_plan=True)
            for sign, at, kind in np.argwhere(level)
        ]
    return rows, lagged[-1].sum(axis=(0, 1))


def _dwellings(
    rows: Sequence[Building],
    years: Sequence[int],
    areas: Sequence[str],
    types: Sequence[DwellingType],
) -> Array:
    """`(year, area, type)`: the dwellings that the rows expect."""
    names = [kind.name for kind in types]
    positions = {area: at for at, area in enumerate(areas)}
    result = np.zeros((len(years), len(areas), len(types)))
    for row in rows:
        if row.number and row.year in years:
            at = years.index(row.year), positions[row.area], names.index(row.type)
            result[at] += row.expected
    return result
