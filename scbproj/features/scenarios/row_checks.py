"""Rows checked against the assumptions that they are to change."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise, product

import numpy as np

from scbproj.catalogue import Word
from scbproj.features.housing.housing_gain import changed_schedule
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.row_form import form_errors
from scbproj.features.scenarios.row_warnings import plausibility_warnings
from scbproj.features.scenarios.scenario_rows import (
    BETWEEN_REGIONS,
    BUILDING,
    COMPONENTS,
    OF_WOMEN,
    Row,
    Scenarios,
)
from scbproj.model.age_groups import EVERYONE
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import WOMEN, Array, Mask, emigration_with_factor
from scbproj.problems import Problem, error, note, warning

_NETS = {
    "net_migration": ("immigrants", "emigration_risk", "net_migrants"),
    "net_moves": ("movers_in", "move_out_risk"),
}
_NETS["net_total"] = _NETS["net_migration"] + _NETS["net_moves"]


@dataclass(frozen=True, eq=False)
class Change:
    """A row, fitted to the assumptions."""

    row: Row
    lever: str
    """The field of `Rates` that it multiplies."""
    who: Mask
    """`(origin, sex, age 0 … w + 1)`, after a region axis if the row names regions."""
    years: range
    shifts_net: bool = False
    """Whether it is a target that is met by plus-minus adjustment of the net migrants."""

    @property
    def lever_name(self) -> Word:
        return Word(f"scenarios.lever_{self.lever}")

    def overlap(self, other: "Change") -> range:
        """The years in which both multiply the same cells."""
        level_and_timing = (self.row.component == "mean_age") != (other.row.component == "mean_age")
        if self.lever != other.lever or level_and_timing or not (self.who & other.who).any():
            return range(0)
        return range(
            max(self.years.start, other.years.start), min(self.years.stop, other.years.stop)
        )


def changes_of(
    rows: Sequence[Row], assumptions: Assumptions, problems: list[Problem]
) -> list[Change]:
    """One scenario's rows as changes, but for those on building. Faults go to `problems`."""
    changes = []
    for row in (row for row in rows if row.component != BUILDING):
        found = list(form_errors(row)) or list(_errors(row, assumptions))
        problems += found
        if not found and _has_flow(row, assumptions):
            who, lever = _who(row, assumptions), lever_of(row, assumptions)
            shifts_net = assumptions.plus_minus and lever == "net_migrants" and row.factor is None
            changes.append(Change(row, lever, who, row.years(assumptions.years), shifts_net))
    problems += plausibility_warnings([change.row for change in changes], assumptions.years)
    changes = _in_succession(changes)
    problems += _overlaps(changes)
    return changes


def _in_succession(changes: Sequence[Change]) -> list[Change]:
    """Let a target that is reached later take over from an earlier one for the same level."""
    alike = defaultdict(list)
    for change in changes:
        row = change.row
        if row.factor is None and not row.path and change.years:
            alike[row.component, row.sex, row.origin, row.ages, row.regions].append(change)
    years = {change: change.years for change in changes}
    for targets in alike.values():
        for earlier, later in pairwise(sorted(targets, key=_year_reached)):
            if earlier.overlap(later) and (year := _takes_over(earlier, later)):
                years[earlier] = range(years[earlier].start, year)
                years[later] = range(year, years[later].stop)
    return [replace(change, years=years[change]) for change in changes]


def _year_reached(change: Change) -> int:
    return change.row.full_year or change.row.first_year or change.years[0]


def _takes_over(earlier: Change, later: Change) -> int | None:
    """The later target's first year, or `None` if the two rows contradict each other."""
    kept = earlier.row.last_year or _year_reached(earlier)
    first = later.row.first_year
    is_inside = first and later.years.stop < earlier.years.stop
    if _year_reached(later) <= kept or is_inside or (first or kept) < kept:
        return None
    return max(first or 0, kept + 1, later.years.start)


def level_notes(changes: Sequence[Change], assumptions: Assumptions) -> Iterator[Problem]:
    """Say which typed levels are held, and which of them override the housing plan."""
    planned = assumptions.housing.rows if assumptions.housing else ()
    has_plan = any(building.year in assumptions.years for building in planned)
    for change in (change for change in changes if change.row.path and change.years):
        row, years = change.row, change.years
        (last, level), name = row.path[-1], row.level_name()
        if held := range(max(last + 1, years.start), years.stop):
            yield note("levels.is_held", row.value_place(last), name=name, level=level, years=held)
        if has_plan and change.lever == changed_schedule(assumptions):
            yield note("levels.overrides_plan", row.place(), name=name, years=years)


def switched_off_warnings(scenarios: Scenarios, assumptions: Assumptions) -> Iterator[Problem]:
    """A warning for each scenario that is run without a row that would have changed it."""
    for name in scenarios.names[1:]:
        off = (row for row in scenarios.rows if row.scenario == name and not row.on)
        for row in off:
            if not any(form_errors(row)) and _has_flow(row, assumptions):
                yield warning("scenarios.partly_on", row.place("on"), name=name)
                break


def earlier_mean(row: Row, assumptions: Assumptions, count: int) -> dict[str, Array]:
    """The schedules behind a row's level, as their mean in the last years before the projection.

    Empty unless the assumptions hold all those years.
    """
    if count > assumptions.earlier_years:
        return {}
    years = slice(assumptions.earlier_years - count, assumptions.earlier_years)
    arrays = assumptions.arrays()
    names = _NETS.get(row.component, (lever_of(row, assumptions),))
    earlier = {name: arrays[name][years] for name in names if name in arrays}
    if "emigration_risk" in earlier and "emigration_factor" in arrays:
        factor = arrays["emigration_factor"][years]
        earlier["emigration_risk"] = emigration_with_factor(earlier["emigration_risk"], factor)
    means = {name: values.mean(axis=0) for name, values in earlier.items()}
    return {} if any(np.isnan(mean).any() for mean in means.values()) else means


def _errors(row: Row, assumptions: Assumptions) -> Iterator[Problem]:
    if row.origin is not None and assumptions.origins == 1:
        yield error("scenarios.one_origin", row.place("origin"))
    if row.ages and not row.ages.fits(assumptions.open_age):
        open_age, first = assumptions.open_age, min(row.ages.first, assumptions.open_age)
        yield error("scenarios.open_class", row.place("ages"), open_age=open_age, first=first)
    regions = assumptions.regions
    if row.regional and regions is None:
        yield error("scenarios.no_regions", row.place("regions" if row.regions else "component"))
    elif regions and (
        unknown := [name for name in row.regions if not named_positions(regions, name)]
    ):
        yield error("scenarios.unknown_region", row.place("regions"), names=unknown)
    elif not _has_flow(row, assumptions):
        if row.factor != 0 and row.mean_years is None:  # those two hold true of an absent flow
            remedy = Word(f"scenarios.without_{_absent(row, regions)}")
            yield error("scenarios.no_flow", row.place("component"), remedy=remedy)
    elif row.mean_years and not earlier_mean(row, assumptions, row.mean_years):
        years = range(assumptions.first_year - row.mean_years, assumptions.first_year)
        yield error("scenarios.years_not_held", row.place("mean_years"), years=years)


def _absent(row: Row, regions: Regions | None) -> str:
    if row.component in BETWEEN_REGIONS:
        return "internal"
    if row.component in ("naturalisation", "net_migration"):
        return row.component
    return "moves_regions" if regions and regions.internal_risk else "moves"


def _overlaps(changes: Sequence[Change]) -> Iterator[Problem]:
    targets = [change for change in changes if change.row.factor is None]
    factors = [change for change in changes if change.row.factor is not None]
    for first, second in combinations(targets, 2):
        if first.row.regional == second.row.regional and (years := first.overlap(second)):
            yield _overlap_error(first, second, years)
    for factor, target in product(factors, targets):
        if factor.row.regional <= target.row.regional and (years := factor.overlap(target)):
            if target.row.path and (factor.who >= target.who).all():
                yield _overlap_error(target, factor, years)
            else:
                place, other = factor.row.place("factor"), target.row.place()
                cells = str(other) if target.row.path else other.cells
                yield warning("scenarios.under_target", place, other=cells, years=years)


def _overlap_error(first: Change, second: Change, years: range) -> Problem:
    """The error for two rows that settle one level. If either is a typed level, `first` is."""
    place, other = second.row.value_place(years[0]), first.row.value_place(years[0])
    if second.row.path:
        values = {"other": other.cells, "years": years, "lever": first.lever_name}
        return error("levels.same_lever", place, **values)
    if first.row.path:
        return error("levels.contradicted", place, other=str(other), years=years)
    return error("scenarios.targets_overlap", place, other=first.row.place().cells, years=years)


def lever_of(row: Row, assumptions: Assumptions) -> str:
    """The field of `Rates` that a row multiplies.

    Where migration is known only as a net, that takes the place of immigration.
    """
    if row.component == "net_total" and assumptions.movers_in is None:
        row = replace(row, component="net_migration")
    component = COMPONENTS[row.component]
    lever = component.by_factor if row.kind == "factor" else component.by_target
    assert lever, "form_errors refuses the row"
    only_net = assumptions.net_migrants is not None and not np.nansum(assumptions.immigrants)
    return (
        "net_migrants" if only_net and row.component in ("net_migration", "population") else lever
    )


def levers_with_target(rows: Sequence[Row], assumptions: Assumptions) -> set[str]:
    """The fields of `Rates` through which the whole area meets a target in the first year."""
    targets = (row for row in rows if row.is_whole_area_target)
    first = assumptions.years[:1]
    return {lever_of(row, assumptions) for row in targets if row.years(first)}


def _has_flow(row: Row, assumptions: Assumptions) -> bool:
    if row.component == BUILDING:
        return assumptions.housing is not None
    if row.component in BETWEEN_REGIONS:
        regions = assumptions.regions
        return bool(regions and regions.internal_risk)
    return lever_of(row, assumptions) in assumptions.arrays()


def _who(row: Row, assumptions: Assumptions) -> Mask:
    who = np.zeros((assumptions.origins, 2, assumptions.open_age + 2), dtype=bool)
    sex = WOMEN if row.component in OF_WOMEN else row.sex
    who[_pick(row.origin), _pick(sex), (row.ages or EVERYONE).ages] = True
    regions = assumptions.regions
    if not (regions and row.regions):
        return who
    named = np.zeros((len(regions.codes), 1, 1, 1), dtype=bool)
    named[[at for name in row.regions for at in named_positions(regions, name)]] = True
    return named & who


def named_positions(regions: Regions, typed: str) -> list[int]:
    """The positions of the regions that a text names, or none if any name is unknown.

    Commas separate names, unless the whole text is one name.
    """
    each = [regions.positions(name) for name in typed.split(",") if name.strip()]
    return regions.positions(typed) or [at for found in each if all(each) for at in found]


def _pick(index: int | None) -> int | slice:
    return slice(None) if index is None else index
