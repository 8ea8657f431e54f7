"""A check of the first projected year against the area's last observed years."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from scbproj.catalogue import Word
from scbproj.estimation.counts import SCHEDULES
from scbproj.estimation.settings import Settings
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.history import MIGRATION_SIGNS
from scbproj.model.outcome import Outcome
from scbproj.model.past import EVENTS, Past
from scbproj.problems import Problem, warning


def first_year_warnings(
    assumptions: Assumptions, outcome: Outcome, typed: Collection[str] = ()
) -> Iterator[Problem]:
    """Warn of births, deaths or net migration far outside the range of the last years.

    `typed` names the schedules whose level the analyst has typed for that year.
    """
    past, year = assumptions.past, assumptions.first_year
    settings = assumptions.basis.settings if assumptions.basis else Settings()
    method = settings.constants
    years = range(year - method.compared_years, year)
    if past is None or years[0] - 1 not in past.years or years[-1] not in past.years:
        return
    typed = {*typed, *_with_chosen_level(settings)}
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
            chance = method.first_year_deviations * np.sqrt(usual + 1)
            margin = max(chance, method.first_year_events_share * usual)
            yield from check(f"term.{name}", assumed[name], observed[name], margin)

    gains = {
        name: sign * observed[name] for name, sign in MIGRATION_SIGNS.items() if name in observed
    }
    if gains and typed.isdisjoint(SCHEDULES.values()):
        projected = {name: sign * assumed.get(name, 0.0) for name, sign in MIGRATION_SIGNS.items()}
        net, seen = sum(projected.values()), np.sum([*gains.values()], axis=0)
        persons = float(assumptions.start.sum())
        chance = method.first_year_deviations * np.sqrt(method.events_per_person * persons)
        margin = max(chance, method.first_year_migration_share * persons)
        cause = _main_cause(projected, gains) if len(gains) > 1 else ""
        yield from check("estimate.net", net, seen, margin, cause)


def _with_chosen_level(settings: Settings) -> Iterator[str]:
    """The schedules that were estimated towards a long-run level of the analyst's."""
    if settings.long_run_fertility is not None:
        yield "fertility"
    if settings.chosen() & {"long_run_immigration", "long_run_net_migration"}:
        yield from SCHEDULES.values()


def _growth_since(past: Past, years: range) -> Array:
    """The population's growth since each year began, which events follow, as after a merger."""
    totals = dict(zip(past.years, past.population.sum(axis=(1, 2, 3)), strict=True))
    return np.array([totals[years[-1]] / max(totals[year - 1], 1) for year in years])


def _main_cause(projected: Mapping[str, float], observed: Mapping[str, Array]) -> Word:
    """Name the flow that does most to take net migration from its recent level."""
    gaps = {name: projected[name] - seen.mean() for name, seen in observed.items()}
    direction = np.sign(sum(gaps.values()))
    name = max(gaps, key=lambda name: direction * gaps[name])
    values = {
        "value": projected[name] * MIGRATION_SIGNS[name],
        "usual": observed[name].mean() * MIGRATION_SIGNS[name],
    }
    return Word("estimate.most_from_flow", {"flow": Word(f"term.{name}"), **values})
