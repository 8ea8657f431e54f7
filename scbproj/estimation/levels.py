"""Each assumption as one figure a year, observed and assumed."""

from typing import NamedTuple

import numpy as np

from scbproj.estimation.counts import Flow
from scbproj.estimation.study import Study
from scbproj.model import indicators
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, SEXES, Array, open_risks, ratio
from scbproj.model.lifetable import life_expectancy
from scbproj.model.outcome import Outcome


class Level(NamedTuple):
    observed: dict[int, float]
    assumed: dict[int, float]


def levels(study: Study, assumptions: Assumptions, outcome: Outcome) -> dict[str, Level]:
    """Each level by its key in the catalogue's `term`. `men` and `women` are life expectancy."""
    flows = {name: flow for name, flow in study.observed.items() if not flow.modelled}
    death_risk = assumptions.death_risk[assumptions.projected]
    lives = indicators.life_expectancy(outcome, death_risk)[..., 0]

    def level(flow: Flow | None, seen: Array | None, assumed: Array) -> Level:
        past = {} if flow is None or seen is None else zip(flow.years, seen.tolist(), strict=True)
        return Level(dict(past), dict(zip(study.years, assumed.tolist(), strict=True)))

    births, deaths = flows.get("births"), flows.get("deaths")
    rates = indicators.fertility_rates(outcome, assumptions.fertility[assumptions.projected])
    fertility = indicators.total_fertility(rates)
    shown = {
        "total_fertility": level(births, _total_fertility(births) if births else None, fertility)
    }
    for sex, name in enumerate(SEXES):
        seen = _life_expectancy(deaths, death_risk[0, :1])[:, sex] if deaths else None
        shown[name] = level(deaths, seen, lives[:, sex])
    for name in ("immigration", "emigration", "moves_in", "moves_out", "net_migration"):
        persons, flow = getattr(outcome, name), flows.get(name)
        if persons is not None and (persons.any() or flow):
            seen = flow.events.sum(axis=PERSONS) if flow else None
            shown[name] = level(flow, seen, persons.sum(axis=PERSONS))
    counted = [year for year in study.counts.stocks.counted_years if year < study.years[0]]
    totals = {year: float(study.counts.stocks.at_end_of(year).sum()) for year in counted}
    projected = level(None, None, outcome.population[1:].sum(axis=PERSONS))
    return shown | {"population": projected._replace(observed=totals)}


def _total_fertility(births: Flow) -> Array:
    together = births.both_origins()
    total: Array = ratio(together.events, together.at_risk, 0.0).sum(axis=PERSONS)
    return total


def _life_expectancy(deaths: Flow, stand_in: Array) -> Array:
    together = deaths.both_origins()
    risks = open_risks(ratio(together.events, together.at_risk).clip(0, 1))
    risks[..., -1] = np.where(risks[..., -1] == 0, np.nan, risks[..., -1])
    return life_expectancy(np.where(np.isnan(risks), stand_in, risks))[:, 0, :, 0]
