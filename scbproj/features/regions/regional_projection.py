"""The regions' projection: the engine's, with each year's rates made regional on the way."""

from dataclasses import dataclass

import numpy as np

from scbproj.features.regions.area_dwellings import AreaDwellings
from scbproj.features.regions.consistency import scaled_to_parent
from scbproj.features.regions.region_data import Regions
from scbproj.features.regions.regional_rates import with_capped_risks
from scbproj.features.regions.regional_start import start_population
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.engine import Steer, project
from scbproj.model.outcome import Outcome
from scbproj.model.rates import Rates
from scbproj.problems import Problem, error, note, raise_errors, warning

MUCH_CUT = 0.001
"""Exits cut in all the years, as a share of the population, that are worth a warning."""


@dataclass(frozen=True, eq=False)
class Regional:
    """The regions' results, where the area is split into regions."""

    regions: Regions
    """Their codes, names, groups and targets."""
    outcome: Outcome
    """Arrays of `(year, region, origin, sex, age)`."""
    last_rates: Rates
    """The last projected year's, before any scaling to the parent area."""
    problems: tuple[Problem, ...] = ()


def project_regions(
    assumptions: Assumptions, parent: Outcome, steer: Steer | None = None
) -> Regional | None:
    """Project the regions, if the assumptions have any.

    `parent` is the parent area's outcome. `steer` gets each year's regional rates.
    """
    regions = assumptions.regions
    if regions is None:
        return None
    raise_errors(_misfits(regions, assumptions))
    start, problems = start_population(regions, assumptions)
    flows = {name: flow for name, flow in parent.arrays().items() if name != "population"}
    dwellings = AreaDwellings(assumptions, start, parent)
    cut = np.zeros(len(start))
    latest: list[Rates] = []

    def regional(year: int, population: Array, parent_rates: Rates) -> Rates:
        index = year - assumptions.first_year
        events = {name: flow[index] for name, flow in flows.items()}
        rates, lost = with_capped_risks(dwellings.rates(year, population, parent_rates), population)
        cut[:] += lost
        if steer:
            scaling = (
                scaled_to_parent(events, rates, population).adjustments
                if regions.consistent
                else ()
            )
            steered = steer(year, population, rates._replace(adjustments=scaling))
            rates = steered._replace(adjustments=())
        latest[:] = [rates]
        return scaled_to_parent(events, rates, population) if regions.consistent else rates

    outcome = project(assumptions, start=start, steer=regional)
    problems += _defaults(regions, assumptions)
    if cut.sum() >= 1:
        worst = regions.labels[int(cut.argmax())]
        report = warning if cut.sum() > MUCH_CUT * start.sum() else note
        problems.append(report("regions.risks_cut", persons=round(cut.sum()), region=worst))
    return Regional(regions, outcome, latest[0], tuple(problems))


def _misfits(regions: Regions, parent: Assumptions) -> list[Problem]:
    """Errors for regional assumptions that need a flow or an origin which the parent area lacks."""
    schedules = regions.schedules()
    problems = []
    if any(schedule.values.shape[-3] > parent.origins for schedule in schedules.values()):
        problems.append(error("regions.no_origins"))
    if any(schedule.ages[-1] > parent.open_age + 1 for schedule in schedules.values()):
        problems.append(error("regions.above_open_age", age=parent.open_age))
    moves_out = {"move_out_risk", "move_out_risk_level"} & schedules.keys()
    if (moves_out and parent.move_out_risk is None) or (
        regions.mover_shares and parent.movers_in is None
    ):
        problems.append(error("regions.no_domestic_moves"))
    if not problems and (fertility := regions.own.get("fertility")):
        years = fertility.years or (parent.first_year,)
        given = np.array([fertility.at(year, parent.open_age) > 0 for year in years])
        ages = np.broadcast_to(given.any(axis=(0, 1, 2, 3)), parent.open_age + 2)
        if any(age not in parent.fertile_ages for age in np.flatnonzero(ages).tolist()):
            problems.append(error("regions.fertile_ages", ages=parent.fertile_ages))
    return problems


def _defaults(regions: Regions, parent: Assumptions) -> list[Problem]:
    from_abroad = parent.net_migrants is not None or parent.immigrants[parent.projected].any()
    used = {
        "regions.consistent": regions.consistent,
        "regions.closed": not regions.internal_risk and len(regions.codes) > 1,
        "regions.usual_immigrants": from_abroad and not regions.immigrant_shares,
        "regions.usual_movers": parent.movers_in is not None and not regions.mover_shares,
    }
    return [note(code) for code, applies in used.items() if applies]
