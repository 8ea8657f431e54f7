"""An earlier projection, compared with what was then observed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scbproj.catalogue import Word
from scbproj.features.regions.region_data import Regions
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import Array, ratio, runs
from scbproj.model.history import History, Observed
from scbproj.model.indicators import total
from scbproj.model.names import region_index, region_key
from scbproj.model.outcome import Outcome
from scbproj.model.results import Results
from scbproj.problems import InputError, Problem, error, note, raise_errors, warning

if TYPE_CHECKING:
    from scbproj.features.last_round.kept_forecast import KeptForecast

OTHER_AREA = 0.2
"""Totals that differ by more than this share in their first common year are not one area's."""
REVISED = 0.002
"""A start population that is off by more than this share is worth a warning."""

_FLOWS = ("births", "deaths", "moves_in", "moves_out", "immigration", "emigration")
_NETS = {"net_moves": ("moves_in", "moves_out"), "net_migration": ("immigration", "emigration")}
BALANCES = (*_NETS, "moved", "change")
"""The components that can have either sign."""


class Pair(NamedTuple):
    """Arrays of one shape, with the years first. NaN marks what was not observed."""

    projected: Array
    observed: Array

    @property
    def difference(self) -> Array:
        return self.projected - self.observed

    @property
    def relative(self) -> Array:
        """The difference as a share of the observed number, whatever that number's sign."""
        return ratio(self.difference, np.abs(self.observed))


@dataclass(frozen=True, eq=False)
class FollowUp:
    years: tuple[int, ...]
    """The projected years whose population has been observed."""
    ages: tuple[int, ...]
    """Where each age group that both can tell apart starts. The last is open."""
    by_age: Pair
    """`(year, sex, age group)`. A sex axis of length 1 holds both."""
    totals: Pair
    """`(year in the span,)`."""
    components: Mapping[str, Pair]
    """`(year after the base year,)`, for those that were observed in any year."""
    nets: tuple[str, ...]
    """The balances of migration that the projection has."""
    regions: Regions | None
    by_region: Pair | None
    """`(year, region, age group)`."""
    problems: tuple[Problem, ...]
    outside: Mapping[str, "KeptForecast"] = field(default_factory=dict)
    """The outside forecasts that have a population in one of the years, by name."""
    region_ages: tuple[int, ...] = ()
    """As `ages`, for `by_region`. Sub-areas may be counted in wider groups than the whole."""

    @property
    def span(self) -> range:
        """From the base year to the last observed one."""
        return range(self.years[-1] + 1 - len(self.totals.observed), self.years[-1] + 1)

    def causes(self) -> dict[str, float]:
        """The last year's difference in parts that sum to it; none without births and deaths.

        What the parts leave over is `moved`, or `adjustment` where the moves were observed too.
        """
        if not {"births", "deaths"} <= self.components.keys():
            return {}
        parts = {
            "start": float(self.totals.difference[0]),
            "births": float(self.components["births"].difference.sum()),
            "deaths": -float(self.components["deaths"].difference.sum()),
        }
        nets = {
            name: float(pair.difference.sum())
            for name, pair in self.components.items()
            if name in self.nets
        }
        by_kind = len(nets) == len(self.nets) and not np.isnan(sum(nets.values()))
        parts |= nets if by_kind else {}
        rest = float(self.totals.difference[-1]) - sum(parts.values())
        return {} if np.isnan(rest) else parts | {"adjustment" if by_kind else "moved": rest}

    def of_group(self, pair: Pair, group: AgeGroup, *, of_regions: bool = False) -> Pair:
        """The sum over the last axis for one group; NaN if its bounds lie inside an age group."""
        ages = group.among(self.region_ages if of_regions else self.ages)
        if ages is None:
            return Pair(*(np.full(counts.shape[:-1], np.nan) for counts in pair))
        return Pair(*(counts[..., ages].sum(axis=-1) for counts in pair))


def follow_up(results: Results, history: History) -> FollowUp:
    """Raises `InputError` if the history has no population to compare the projection with."""
    outcome, regional = results.outcome, results.regional
    regions = regional.regions if regional else None
    population = _population(history)
    area = _projected_area(population, results, history)
    seen = _totals(population, area, outcome.population_years)
    years = tuple(y for y, n in zip(outcome.years, seen[1:], strict=True) if not np.isnan(n))
    if not years:
        found = runs(population.years)
        raise InputError([error("followup.no_years", observed=found, projected=outcome.years)])

    span = range(outcome.years.start - 1, years[-1] + 1)
    totals = Pair(total(outcome.population)[: len(span)], seen[: len(span)])
    ages = tuple(age for age in population.ages if age <= results.given.open_age)
    rows = [span.index(year) for year in years]
    projected = _in_groups(outcome.population[rows].sum(axis=-3), ages)
    observed = population.values[[population.years.index(year) for year in years]].sum(axis=2)
    observed = np.add.reduceat(observed, range(len(ages)), axis=-1)
    if observed.shape[-2] == 1:
        projected = projected.sum(axis=-2, keepdims=True)

    components = _components(outcome, history, area, totals)
    parts = history.sub_areas or population
    region_ages = tuple(age for age in parts.ages if age <= results.given.open_age)
    by_region = None
    if regional and (found_at := _positions(parts, regional.regions, history)):
        ours = _in_groups(regional.outcome.population[rows].sum(axis=(-3, -2)), region_ages)
        counted = np.add.reduceat(parts.values.sum(axis=(2, 3)), range(len(region_ages)), axis=-1)
        by_region = Pair(ours, np.full(ours.shape, np.nan))
        for row, year in enumerate(years):
            if year in parts.years:
                of_year = counted[parts.years.index(year), list(found_at)]
                by_region.observed[row, list(found_at.values())] = of_year

    problems = [*_same_area(totals, span), *_missing(components, totals, span)]
    if regions and by_region is None:
        problems.append(note("followup.no_regions"))
    if ages[-1] < results.given.open_age:
        problems.append(note("followup.open_age", age=ages[-1]))
    raise_errors(problems)
    by_age = Pair(projected, observed[:, list(area.values())].sum(axis=1))
    forecasts = {**(history.outside_forecasts or {}), **(results.given.outside_forecasts or {})}
    outside = {n: one for n, one in forecasts.items() if one.figures["population"].keys() & years}
    return FollowUp(
        years=years,
        ages=ages,
        by_age=by_age,
        totals=totals,
        components=components,
        nets=_nets(outcome),
        regions=regions,
        by_region=by_region,
        problems=tuple(problems),
        outside=outside,
        region_ages=region_ages,
    )


def _population(history: History) -> Observed:
    population = history.measures.get("population")
    if population is None:
        raise InputError([error("followup.no_population")])
    if population.ages[0] != 0 or population.last_age is not None:
        span = AgeGroup(population.ages[0], population.last_age).span
        raise InputError([error("followup.some_ages", ages=span)])
    return population


def _positions(measure: Observed, regions: Regions, history: History) -> dict[int, int]:
    """Where each of the history's regions that the projection has stands in the projection."""
    found: dict[int, int] = {}
    # Codes go first, since an area with new borders may have the name of the one that it replaced.
    for texts in (measure.regions, [history.region_names.get(code) for code in measure.regions]):
        for index, text in enumerate(texts):
            position = regions.position(text) if text else None
            if position is not None and position not in found.values():
                found.setdefault(index, position)
    return found


def _projected_area(population: Observed, results: Results, history: History) -> dict[str, int]:
    """The history's regions that make up the projected area, by key, with their positions.

    One region's results name it first in their title. A town may share its name with a district,
    so the size decides between that region and all of them.
    """
    codes, regions = population.regions, results.given.regions
    choices: list[Sequence[int]] = [range(len(codes))]
    if regions and len(found := _positions(population, regions, history)) == len(regions.codes):
        choices = [list(found)]
    else:
        index, label = (
            region_index(codes, history.region_names),
            results.given.title.split(" – ")[0],
        )
        named = (index.get(region_key(text)) for text in (label, label.split(" ")[0]) if text)
        choices += [[at] for at in named if at is not None]
    areas = [{region_key(codes[at]): at for at in indices} for indices in choices]

    def gap(area: Mapping[str, int]) -> float:
        seen = _totals(population, area, results.outcome.population_years)
        off = np.abs(seen - total(results.outcome.population))
        return float(np.nan_to_num(off, nan=np.inf).min())

    return min(areas, key=gap)


def _totals(measure: Observed | None, area: Mapping[str, int], years: range) -> Array:
    """The projected area's count in each year; NaN where any part of it is missing."""
    result = np.full(len(years), np.nan)
    parts = _parts(measure, area) if measure and measure.period == 1 else []
    if measure and parts:
        counts = measure.values[:, parts].sum(axis=(1, 2, 3, 4))
        if measure.unknown_age is not None:
            counts += np.nansum(measure.unknown_age[:, parts], axis=(1, 2, 3))
        for year, count in zip(measure.years, counts, strict=True):
            if year in years:
                result[years.index(year)] = count
    return result


def _parts(measure: Observed, area: Mapping[str, int]) -> list[int]:
    """The positions in a measure that make up the area; none if it has only some of them."""
    keys = [region_key(code) for code in measure.regions]
    if set(area) <= set(keys):
        return [keys.index(key) for key in area]
    undivided = len(keys) == 1 and keys[0] not in area
    return [0] if undivided else []


def _in_groups(by_age: Array, ages: Sequence[int]) -> Array:
    return np.add.reduceat(by_age, ages, axis=-1)


def _nets(outcome: Outcome) -> tuple[str, ...]:
    domestic = outcome.moves_in is not None or outcome.moves_out is not None
    return tuple(name for name in _NETS if domestic or name != "net_moves")


def _components(
    outcome: Outcome, history: History, area: Mapping[str, int], totals: Pair
) -> dict[str, Pair]:
    years = outcome.years[: len(totals.projected) - 1]
    flows = {name: total(counts)[: len(years)] for name, counts in outcome.arrays().items()}
    seen = {name: _totals(history.measures.get(name), area, years) for name in _FLOWS}
    pairs = {name: Pair(flows[name], seen[name]) for name in _FLOWS if name in flows}

    def net(gain: str, loss: str) -> Pair:
        none = np.zeros(len(years))
        return Pair(flows.get(gain, none) - flows.get(loss, none), seen[gain] - seen[loss])

    pairs |= {name: net(*_NETS[name]) for name in _nets(outcome)}
    gross, stated = pairs["net_migration"], history.measures.get("net_migration")
    pairs["net_migration"] = Pair(
        gross.projected + flows.get("net_migration", 0.0),
        np.where(np.isnan(gross.observed), _totals(stated, area, years), gross.observed),
    )
    for name in ("moves_in", "moves_out"):
        if name in history.measures and len(_parts(history.measures[name], area)) > 1:
            pairs.pop(name, None)  # the parts' moves include those between them
    if outcome.net_migration is not None:
        del pairs["immigration"], pairs["emigration"]
    change, natural = Pair(*(np.diff(counts) for counts in totals)), net("births", "deaths")
    pairs["moved"] = Pair(*(one - other for one, other in zip(change, natural, strict=True)))
    pairs["change"] = change
    unseen = {name for name, pair in pairs.items() if np.isnan(pair.observed).all()} - {"change"}
    return {name: pair for name, pair in pairs.items() if name not in unseen}


def _same_area(totals: Pair, span: range) -> Iterator[Problem]:
    first = int(np.argmax(~np.isnan(totals.observed)))
    projected, observed = totals.projected[first], totals.observed[first]
    values = {"year": span[first], "projected": projected, "observed": observed}
    off = abs(projected - observed) / max(projected, observed, 1.0)
    if off > OTHER_AREA:
        yield error("followup.other_area", **values)
    elif first == 0 and off > REVISED:
        yield warning("followup.other_start", **values)


def _missing(components: Mapping[str, Pair], totals: Pair, span: range) -> Iterator[Problem]:
    if gaps := [year for year, count in zip(span, totals.observed, strict=True) if np.isnan(count)]:
        yield note("followup.gaps", years=runs(gaps))
    if absent := [Word(f"term.{name}") for name in _FLOWS[:2] if name not in components]:
        yield note("followup.absent", names=absent)
