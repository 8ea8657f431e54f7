"""Scenarios in the regions: the parent area's multipliers, and then the rows that name regions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from scbproj.features.housing.existing_dwellings import dwellings_at_start
from scbproj.features.regions.regional_projection import Regional, project_regions
from scbproj.features.scenarios.scenario_projection import Steered
from scbproj.features.scenarios.scenario_rows import BETWEEN_REGIONS, MAIN
from scbproj.features.scenarios.steering import Multipliers, Steering, applied
from scbproj.model.axes import PERSONS, Array
from scbproj.model.engine import Steer
from scbproj.model.rates import Rates
from scbproj.problems import Problem, note, warning

_Arrivals = dict[int, dict[str, Any]]
"""By year and field of `Rates`: persons by region, before any multiplier."""
_Settled = Sequence[Mapping[int, Multipliers]]
_OF_MOVES = (
    "immigrants",
    "emigration_risk",
    "net_migrants",
    "movers_in",
    "move_out_risk",
    "internal_risk",
    "destinations",
)


def regions_by_scenario(steered: Mapping[str, Steered]) -> Iterator[tuple[str, Regional]]:
    """Each scenario's regions, if there are any, made one at a time since they can be large."""
    main: list[dict[int, Multipliers]] = []
    main_arrivals: _Arrivals = {}
    for name, given in steered.items():
        scenario = _with_steered_net(given)
        assumptions, fixed = scenario.housed, main_arrivals
        if given.housed is not steered[MAIN].housed:  # another plan brings other arrivals
            main_rows = replace(scenario, regional=steered[MAIN].regional)
            fixed = _arrivals(main_rows, {}, main[:1])
        settled = [*main, scenario.multipliers]
        arrivals = _arrivals(scenario, fixed, settled)
        steering = Steering(scenario.regional, assumptions)
        regional = project_regions(
            assumptions, scenario.outcome, _after(arrivals, settled, steering)
        )
        if regional is None:
            return
        if name == MAIN:
            main, main_arrivals = [scenario.multipliers, steering.by_year], arrivals
        own = (
            *steering.plausibility_warnings.values(),
            *_notes(scenario, regional.regions.consistent),
        )
        yield name, replace(regional, problems=(*regional.problems, *own))


def _with_steered_net(scenario: Steered) -> Steered:
    """The scenario with its net migrants in place of their multipliers.

    A target can turn a net gain into a loss, which is shared out among the regions in another way.
    """
    net = scenario.effective.net_migrants
    if net is scenario.housed.net_migrants or not scenario.housed.plus_minus:
        return scenario
    others = {
        year: {lever: values for lever, values in multipliers.items() if lever != "net_migrants"}
        for year, multipliers in scenario.multipliers.items()
    }
    return replace(scenario, housed=replace(scenario.housed, net_migrants=net), multipliers=others)


def _arrivals(scenario: Steered, fixed: _Arrivals, settled: _Settled) -> _Arrivals:
    """Add to `fixed` the arrivals that regional factors multiply, from a run without those rows.

    Arrivals may be shared out by population. A factor on them as they come would then feed on
    its own effect, and 30% more would grow into twice as many.
    """
    factors = (change for change in scenario.regional if change.row.factor is not None)
    levers = {change.lever for change in factors} & {"immigrants", "movers_in"}
    if not levers:
        return fixed
    found: _Arrivals = {}
    without = _after(fixed, settled, Steering((), scenario.housed))

    def record(year: int, population: Array, rates: Rates) -> Rates:
        found[year] = {lever: getattr(rates, lever) for lever in levers} | fixed.get(year, {})
        return without(year, population, rates)

    project_regions(scenario.housed, scenario.outcome, record)
    return found


def _after(arrivals: _Arrivals, settled: _Settled, steering: Steering) -> Steer:
    def steer(year: int, population: Array, rates: Rates) -> Rates:
        rates = rates._replace(**arrivals.get(year, {}))
        for by_year in settled:
            rates = applied(rates, by_year.get(year, {}))
        return steering(year, population, rates)

    return steer


def _notes(scenario: Steered, consistent: bool) -> Iterator[Problem]:
    dwellings = dwellings_at_start(scenario.housed)
    for change in scenario.regional:
        if dwellings is not None and len(dwellings) > 1 and change.lever in _OF_MOVES:
            named = change.who.any(axis=PERSONS)
            if (named & ~np.isnan(dwellings)).any():
                yield warning("scenarios.follows_dwellings", change.row.place("regions"))
        if change.row.component not in BETWEEN_REGIONS:
            code = "scenarios.shifts_regions" if consistent else "scenarios.leaves_whole"
            yield note(code, change.row.place("regions"))
        else:
            yield note("scenarios.moves_within", change.row.place("regions"))
