"""The housing plan, as a change in the number who move in from the rest of the country.

The assumed moves come from the base years, and so already hold those years' building. Only what
is built above or below that level brings in more persons or fewer. They arrive in the year of
completion, and from then on they age, bear children, move and die like everybody else.
Where in the municipality they live is the matter of `regions/area_dwellings.py`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from scbproj.estimation.exposure import year_weights
from scbproj.features.housing.dwelling_types import DwellingType
from scbproj.features.housing.housing_stock import stock_residents, vacancies
from scbproj.features.regions.region_data import Regions
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, open_counts, ratio, runs
from scbproj.model.engine import project_years
from scbproj.model.names import name_key
from scbproj.model.rates import yearly_rates
from scbproj.problems import NOWHERE, InputError, Place, Problem, error, note, raise_errors, warning

NOTICEABLE = 5
"""The fewest persons in a year that are worth a warning."""
ENOUGH_BASE_YEARS = 5
"""The fewest years of completed dwellings that stand for all the base years, with only a note."""


@dataclass(frozen=True)
class Building:
    """Dwellings that were completed in a base year, or are planned for a projected one."""

    year: int
    type: str
    number: float
    """Negative for dwellings that are demolished."""
    share: float | None = None
    """The share that is expected to be built; all of them where it is not given."""
    area: str = ""
    project: str = ""
    after_plan: bool = False
    """The row is not the analyst's: it carries the base level on after the plan's last year."""
    place: Place = field(default=NOWHERE, compare=False, repr=False)

    @property
    def expected(self) -> float:
        return self.number * (1.0 if self.share is None else self.share)


@dataclass(frozen=True)
class Existing:
    """An area's dwellings on 31 December of a year, by default the last before the projection."""

    area: str
    number: float
    year: int | None = None
    place: Place = field(default=NOWHERE, compare=False, repr=False)


@dataclass(frozen=True)
class Housing:
    """The housing plan's rows, the types that they name, and the dwellings that are there."""

    rows: tuple[Building, ...]
    types: tuple[DwellingType, ...]
    existing: tuple[Existing, ...] = ()

    @property
    def place(self) -> Place:
        return Place(self.rows[0].place.sheet)

    def errors(self, first_year: int, has_movers: bool) -> Iterator[Problem]:
        """What keeps the plan from being used in a projection."""
        if not has_movers:
            yield error("housing.needs_moves", self.place)
        if all(row.year >= first_year for row in self.rows):
            yield error("housing.no_base", self.place, year=first_year - 1, first=first_year)

    def rolled(self, old_first_year: int, new_first_year: int) -> "Housing":
        """The plan for a later round. A share marks the rows whose year has passed as unchecked."""
        passed = range(old_first_year, new_first_year)
        rows = (
            replace(row, share=1.0) if row.year in passed and row.share is None else row
            for row in self.rows
        )
        dated = (replace(row, year=row.year or old_first_year - 1) for row in self.existing)
        return replace(self, rows=tuple(rows), existing=tuple(dated))


@dataclass(frozen=True, eq=False)
class HousingEffect:
    """What the plan does in the projected years. It is kept with the changed assumptions."""

    base_weights: dict[int, float]
    """The base years that the plan has rows for. Their weights sum to 1."""
    areas: tuple[str, ...]
    """Codes, if the assumptions have regions. An empty one stands for rows without an area."""
    types: tuple[DwellingType, ...]
    base: Array
    """`(area, type)`: dwellings a year in the base years, less those demolished."""
    built: Array
    """`(year, area, type)`: the same, as expected; the base level once the plan has ended."""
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
    added: Array
    """`(year, origin, sex, age)`: the change in the number who move in."""
    problems: tuple[Problem, ...]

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
"""What a scenario makes of a row for a projected year."""


def with_housing(assumptions: Assumptions, revised: Revision | None = None) -> Assumptions:
    """The assumptions with the plan's residents among those who move in, and a `HousingEffect`."""
    plan = assumptions.housing
    if plan is None or not plan.rows or assumptions.housing_effect is not None:
        return assumptions
    plan, unknown = _in_regions(plan, assumptions.regions)
    raise_errors(
        [*plan.errors(assumptions.first_year, assumptions.movers_in is not None), *unknown]
    )
    assert assumptions.movers_in is not None
    movers = assumptions.movers_in.copy()
    effect = _effect(plan, assumptions, movers[assumptions.projected], revised)
    movers[assumptions.projected] += effect.added
    return replace(assumptions, movers_in=movers, housing_effect=effect)


def _in_regions(plan: Housing, regions: Regions | None) -> tuple[Housing, list[Problem]]:
    """The plan with each area as its region's code. Without regions, an area is only a label."""
    if regions is None:
        return plan, []
    positions = {area: regions.position(area) for area in {row.area for row in plan.rows} - {""}}
    codes = {area: regions.codes[at] for area, at in positions.items() if at is not None}
    unknown = [
        error("housing.unknown_area", row.place, name=row.area)
        for row in plan.rows
        if row.area and row.area not in codes
    ]
    rows = tuple(replace(row, area=codes.get(row.area, "")) for row in plan.rows)
    return replace(plan, rows=rows), unknown


def _effect(
    plan: Housing, assumptions: Assumptions, movers: Array, revised: Revision | None
) -> HousingEffect:
    years = assumptions.years
    areas = tuple(sorted({row.area for row in plan.rows}, key=lambda area: (not area, area)))
    types = tuple(kind for kind in plan.types if any(row.type == kind.name for row in plan.rows))
    weights = _base_weights(plan, assumptions)
    base_years = tuple(sorted(weights.keys() & {row.year for row in plan.rows}))
    if not base_years:
        raise InputError([error("housing.other_base", plan.place, years=runs(weights))])
    in_all = sum(weights[year] for year in base_years)
    base_weights = {year: weights[year] / in_all for year in base_years}
    usual = _base_rows(plan, base_weights)
    base = _dwellings(usual, base_years, areas, types).sum(axis=0)
    coming = _coming_rows(plan, usual, years)
    coming = [*map(revised, coming)] if revised else coming
    built = _dwellings(coming, years, areas, types)
    demolished = -_dwellings([row for row in coming if row.number < 0], years, areas, types)
    past = range(min(row.year for row in plan.rows), years.start)
    earlier = _dwellings([row for row in plan.rows if row.number > 0], past, areas, types)
    empty_areas = assumptions.regions.empty if assumptions.regions else []
    standing = [*(row for row in plan.rows if row.year in past), *coming]
    planned_demolished = np.zeros((len(years), len(past) + len(years), *built.shape[1:]))
    for year, completed in _demolished_planned(standing, empty_areas):
        if year in years:
            at = years.index(year)
            planned_demolished[at] += _dwellings([completed], [*past, *years], areas, types)

    residents = np.zeros((len(years), len(types), *movers.shape[1:]))
    for index, kind in enumerate(types):
        residents[:, index] = kind.residents(movers, assumptions.start)
    wanted = np.einsum("yt,ytosa->yosa", (built - base).sum(axis=1), residents)
    wanted += _replacements(built - base, types, residents, assumptions, movers)
    added = np.maximum(wanted, -movers)

    problems = (
        note("housing.base", plan.place, level=float(base.sum()), years=runs(base_years)),
        *_years_without_rows(plan, list(weights), years, bool(base.any())),
        *_unchecked(plan, base_years),
        *_modelled(plan, types),
        *_too_few_movers(plan, years, (added - wanted).sum(axis=PERSONS)),
    )
    return HousingEffect(
        base_weights,
        areas,
        types,
        base,
        built,
        demolished,
        planned_demolished,
        earlier,
        residents,
        added,
        problems,
    )


def _demolished_planned(
    rows: Sequence[Building], empty_areas: Sequence[str]
) -> Iterator[tuple[int, Building]]:
    """Each year of demolition, with the dwellings of an earlier row that it takes, oldest first.

    It takes those of its own project, or any in an area that had no residents at the start.
    """
    built = sorted((row for row in rows if row.expected > 0), key=lambda row: row.year)
    left = [row.expected for row in built]
    for row in sorted((row for row in rows if row.expected < 0), key=lambda row: row.year):
        wanted = -row.expected
        for at, earlier in enumerate(built):
            is_alike = (earlier.area, earlier.type) == (row.area, row.type)
            is_own = bool(row.project) and name_key(earlier.project) == name_key(row.project)
            if is_alike and earlier.year < row.year and (is_own or row.area in empty_areas):
                taken = min(wanted, left[at])
                wanted, left[at] = wanted - taken, left[at] - taken
                yield row.year, replace(earlier, number=taken, share=None)


def _replacements(
    extra: Array,
    types: Sequence[DwellingType],
    first_residents: Array,
    assumptions: Assumptions,
    movers: Array,
) -> Array:
    """Those who come from outside to refill the `extra` dwellings, for the types that say so."""
    shares = np.array([kind.replaced_from_outside for kind in types])
    refilled = (extra * shares).sum(axis=1, keepdims=True)
    result = np.zeros_like(movers)
    if not refilled.any():
        return result
    population = np.stack([year.population for year in project_years(assumptions)]).clip(min=0)
    residents = stock_residents(refilled, types, movers, population)[:, 0]
    before = np.zeros_like(assumptions.start)
    for index, rates in enumerate(yearly_rates(assumptions)):
        first = np.tensordot(refilled[index, 0], first_residents[index], axes=1)
        alone = rates._replace(immigrants=0 * first, movers_in=first, net_migrants=None)
        needed = open_counts(vacancies(before, residents[index], alone))
        # An age that has too few movers to lose leaves fewer vacancies for the other ages.
        fewer, more = needed.clip(-movers[index], 0), needed.clip(min=0)
        result[index] = fewer + more * ratio(needed.sum() - fewer.sum(), more.sum(), 0.0).clip(
            min=0
        )
        before = residents[index]
    return result


def _base_weights(plan: Housing, assumptions: Assumptions) -> dict[int, float]:
    """The years that the moves were estimated from, or else all that the plan reaches back to."""
    basis = assumptions.basis
    if basis and (years := basis.base_years.get("migration")):
        return dict(zip(years, year_weights(len(years), basis.weighting), strict=True))
    return dict.fromkeys(range(min(row.year for row in plan.rows), assumptions.first_year), 1.0)


def _base_rows(plan: Housing, weights: dict[int, float]) -> list[Building]:
    """The base years' rows, weighted so that together they make one year at the base level."""
    return [
        replace(row, number=row.number * weights[row.year], project="")
        for row in plan.rows
        if row.year in weights
    ]


def _coming_rows(plan: Housing, base_rows: Sequence[Building], years: range) -> list[Building]:
    """The plan's rows for the projected years, and the base level in each year after its last."""
    after_plan = range(max(years.start, *(row.year + 1 for row in plan.rows)), years.stop)
    return [
        *(row for row in plan.rows if row.year in years),
        *(replace(row, year=year, after_plan=True) for year in after_plan for row in base_rows),
    ]


def _dwellings(
    rows: Sequence[Building],
    years: Sequence[int],
    areas: Sequence[str],
    types: Sequence[DwellingType],
) -> Array:
    """`(year, area, type)`: the dwellings that the rows expect."""
    names = [kind.name for kind in types]
    result = np.zeros((len(years), len(areas), len(types)))
    for row in rows:
        if row.number and row.year in years:
            at = years.index(row.year), areas.index(row.area), names.index(row.type)
            result[at] += row.expected
    return result


def _years_without_rows(
    plan: Housing, base_years: Sequence[int], years: range, has_level: bool
) -> list[Problem]:
    """A plan whose base level is 0 lists only what is extra, so an empty year is no slip."""
    listed = {row.year for row in plan.rows}
    # A plan that only begins later than the base years has no gap, if it has enough of them.
    since = [year for year in base_years if year >= min(listed)]
    is_enough = len(since) >= ENOUGH_BASE_YEARS
    kinds = (
        (warning, "housing.base_gap", since if is_enough else base_years),
        (note, "housing.base_shorter", set(base_years) - set(since) if is_enough else ()),
        (warning, "housing.plan_gap", [year for year in years if year < max(listed)]),
        (note, "housing.after_plan", [year for year in years if year > max(listed)]),
    )
    return [
        problem(code, plan.place, years=runs(set(span) - listed))
        for problem, code, span in kinds
        if has_level and set(span) - listed
    ]


def _unchecked(plan: Housing, base_years: Sequence[int]) -> Iterator[Problem]:
    """A share on a row for a year that has passed shows that the row is still a plan."""
    years = {row.year for row in plan.rows if row.year in base_years and row.share is not None}
    if years:
        yield warning("housing.unchecked", plan.place, years=runs(years))


def _modelled(plan: Housing, types: Sequence[DwellingType]) -> Iterator[Problem]:
    wholly = [kind.name for kind in types if kind.is_modelled]
    partly = [kind.name for kind in types if kind.has_modelled_profile and not kind.is_modelled]
    by_area = any(row.area for row in plan.rows)
    used_later = [kind for kind in types if by_area or kind.replaced_from_outside]
    ageing = [kind.name for kind in used_later if kind.has_modelled_ageing]
    for code, names in (("", wholly), ("_profile", partly), ("_ageing", ageing)):
        if names:
            yield note(f"housing.modelled{code}", plan.place, names=names)


def _too_few_movers(plan: Housing, years: range, kept: Array) -> Iterator[Problem]:
    short = [year for year, persons in zip(years, kept, strict=True) if persons >= NOTICEABLE]
    if short:
        yield warning("housing.too_few", plan.place, years=runs(short), persons=float(kept.sum()))
