"""Lee and Carter's model fitted to each cause of death, for the far years (SCB's note 18).

The causes that fall slowest come to dominate, so that the fall in all deaths slows down.
"""

import numpy as np

from scbproj.estimation import leecarter, smoothing
from scbproj.estimation.counts import Flow
from scbproj.estimation.modules import CauseDeaths
from scbproj.estimation.study import Study
from scbproj.model.axes import Array, runs
from scbproj.model.lifetable import year_end_rates_from_risks
from scbproj.problems import InputError, error

HIGHEST_RISK = 0.99


def yearly_change(study: Study, deaths: Flow, rates: Array) -> Array:
    """`(sex, age)`: the yearly change in ln m, from both origins' deaths and their `death_rates`.

    Smoothing pools thin ages, evens the change out, and lets no age's mortality rise for ever.
    """
    method, drift, events = study.method, study.settings.drift, deaths.events[:, 0]
    if not study.settings.smoothing:
        return leecarter.yearly_changes(rates, deaths.years, drift)
    person_years = np.where(events > 0, events / rates, deaths.at_risk[:, 0])
    change = leecarter.pooled_changes(
        events, person_years, deaths.years, drift, method.pooled_deaths
    )
    return np.minimum(smoothing.moving_average(change, method.trend_smoothing_ages), 0.0)


def death_rates(deaths: Array, at_risk: Array) -> Array:
    """Death rates by `(year, sex, age)`, all above 0 so that their logarithm can be taken."""
    risks = leecarter.positive_rates(deaths, at_risk)
    return year_end_rates_from_risks(np.minimum(risks, HIGHEST_RISK))


def by_cause(study: Study, change: Array, deaths: Flow) -> Array:
    """Replace the later years of `change` with the change in the sum of the causes.

    `change` is ln m by `(year, sex, age)`, less that of the base years.
    """
    settings = study.settings
    causes = None if settings.mortality_method == "constant" else study.use(CauseDeaths)
    if causes is None:
        return change
    first = study.first_year_by_cause
    parts = study.parts(causes, "deaths", deaths.standardised(), settings.trend_years)
    years = next(iter(parts.values())).years
    if len(years) < 3:
        raise InputError([error("estimate.short_trend", causes.place)])
    by_cause = np.stack([part.events[:, 0] for part in parts.values()], axis=1)
    at_risk = next(iter(parts.values())).at_risk[:, 0]
    risks = leecarter.positive_rates(by_cause, np.broadcast_to(at_risk[:, None], by_cause.shape))
    shares = risks / risks.sum(axis=1, keepdims=True)
    rates = shares * death_rates(by_cause.sum(axis=1), at_risk)[:, None]
    changes = np.stack(
        [yearly_change(study, part, rates[:, at]) for at, part in enumerate(parts.values())]
    )

    base = slice(-settings.mortality_years, None)
    ahead = np.array([study.years[0] - 1, *study.years]) - np.mean(years[base])
    summed = (rates[base].mean(axis=0) * np.exp(ahead[:, None, None, None] * changes)).sum(axis=1)
    steps = np.diff(np.log(summed), axis=0)
    kept = first - study.years[0]
    if kept < len(change):
        change = np.concatenate([change[:kept], change[kept - 1] + steps[kept:].cumsum(axis=0)])
        study.explain("mortality", "causes", first=first, causes=list(parts), years=runs(years))
    return change
