"""A check of the first projected year against the area's last observed years."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from scbproj.catalogue import Word
from scbproj.estimation.counts import SIGNS
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.outcome import Outcome
from scbproj.model.past import EVENTS, Past
from scbproj.problems import Problem, warning

YEARS = 3
"""The observed years that the first projected one is compared with."""
DEVIATIONS = 2.5
"""How far outside their range it may lie by chance, in standard deviations of a Poisson count."""
EVENTS_SHARE = 0.1
"""How far outside births and deaths may lie in any case, as a share of their number."""
POPULATION_SHARE = 0.002
"""The same for net migration, as a share of the population."""
MOVES_PER_PERSON = 0.1
"""The yearly moves in and out that chance in net migration is reckoned from."""

_MIGRATION = {name: sign for name, sign in SIGNS.items() if name != "deaths"} | {"net_migration": 1}
_MIGRATION_SCHEDULES = {
    "immigrants",
    "emigration_risk",
    "net_migrants",
    "movers_in",
    "move_out_risk",
}


def first_year_warnings(
    assumptions: Assumptions, outcome: Outcome, typed: Collection[str] = ()
) -> Iterator[Problem]:
    """Warn of births, deaths or net migration far outside the range of the last years.

    `typed` names the schedules whose level the analyst has typed for that year.
    """
    past, year = assumptions.past, assumptions.first_year
    years = range(year - YEARS, year)
    if past is None or years[0] - 1 not in past.years or years[-1] not in past.years:
        return
    typed = {*typed, *_chosen_in_settings(assumptions)}
    flows = {name: flow for name in EVENTS if (flow := getattr(outcome, name)) is not None}
    assumed = {name: float(flow[0].sum()) for name, flow in flows.items()}
    observed = {
        name: np.array([by_year[each] for each in years])
        for name, by_year in past.events.items()
        if name in EVENTS and by_year.keys() >= {*years}
    }

    def check(
        what: str, value: float, seen: Array, margin: float, cause: Word | str = ""
    ) -> Iterator[Problem]:
        possible = [*seen, *(seen * _growth_since(past, years))]
        if not min(possible) - margin <= value <= max(possible) + margin:
            values = {"value": value, "low": seen.min(), "high": seen.max(), "cause": cause}
            yield warning("estimate.first_year", what=Word(what), year=year, years=years, **values)

    for name, schedule in (("births", "fertility"), ("deaths", "death_risk")):
        if name in observed and schedule not in typed:
            usual = observed[name].mean()
            margin = max(DEVIATIONS * np.sqrt(usual + 1), EVENTS_SHARE * usual)
            yield from check(f"term.{name}", assumed[name], observed[name], margin)

    gains = {name: sign * observed[name] for name, sign in _MIGRATION.items() if name in observed}
    if gains and not typed & _MIGRATION_SCHEDULES:
        projected = {name: sign * assumed.get(name, 0.0) for name, sign in _MIGRATION.items()}
        net, seen = sum(projected.values()), np.sum([*gains.values()], axis=0)
        persons = float(assumptions.start.sum())
        margin = max(DEVIATIONS * np.sqrt(MOVES_PER_PERSON * persons), POPULATION_SHARE * persons)
        cause = _main_cause(projected, gains) if len(gains) > 1 else ""
        yield from check("estimate.net", net, seen, margin, cause)


def _chosen_in_settings(assumptions: Assumptions) -> Iterator[str]:
    """The schedules that were estimated towards a long-run level of the analyst's."""
    chosen = assumptions.basis.settings.chosen() if assumptions.basis else set()
    if "long_run_fertility" in chosen:
        yield "fertility"
    if chosen & {"long_run_immigration", "long_run_net_migration"}:
        yield from _MIGRATION_SCHEDULES


def _growth_since(past: Past, years: range) -> Array:
    """The last population over that at the start of each year. A merger raises all events so."""
    totals = dict(zip(past.years, past.population.sum(axis=(1, 2, 3)), strict=True))
    return np.array([totals[years[-1]] / max(totals[year - 1], 1) for year in years])


def _main_cause(projected: Mapping[str, float], observed: Mapping[str, Array]) -> Word:
    """Name the flow that does most to take net migration from its recent level."""
    gaps = {name: projected[name] - seen.mean() for name, seen in observed.items()}
    direction = np.sign(sum(gaps.values()))
    name = max(gaps, key=lambda name: direction * gaps[name])
    values = {
        "value": projected[name] * _MIGRATION[name],
        "usual": observed[name].mean() * _MIGRATION[name],
    }
    return Word("estimate.most_from_flow", {"flow": Word(f"term.{name}"), **values})
