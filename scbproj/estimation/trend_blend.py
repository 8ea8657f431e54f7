"""The total population steered halfway towards its own trend, by more or fewer arrivals.

A cohort model and an extrapolated total err in different ways, and their mean is more reliable
than either. `docs/accuracy.md` has the evidence.
"""

from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np

from scbproj.estimation import net_migration
from scbproj.estimation.method import BLEND, Method
from scbproj.estimation.smoothing import damped_years
from scbproj.estimation.study import Study
from scbproj.model import engine
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, open_counts, ratio
from scbproj.model.rates import Rates

ARRIVALS = {"movers_in": "moves_in", "net_migrants": "net_migration", "immigrants": "immigration"}
"""The first of these schedules that an area has is steered. Each is given with its topic."""


def trend(totals: Mapping[int, float], horizons: Sequence[int], method: Method = BLEND) -> Array:
    """The total so many years after the last, by a damped linear trend."""
    base = max(totals)
    earlier = [year for year in totals if year < base]
    firsts = [min(earlier, key=lambda year: abs(base - span - year)) for span in method.trend_spans]
    change = np.mean([(totals[base] - totals[first]) / (base - first) for first in firsts])
    years = damped_years(np.array(horizons), method.trend_damping)
    extrapolated: Array = np.maximum(totals[base] + change * years, 0.0)
    return extrapolated


def extra_arrivals(
    study: Study, plain: Assumptions, net_per_person: Array | None
) -> tuple[str, Array]:
    """The schedule to add to, and the arrivals that take `plain` halfway to the trend.

    After the steered years a small area keeps the last year's addition, and a country sheds it.
    """
    name = next(name for name in ARRIVALS if getattr(plain, name) is not None)
    arrivals = getattr(plain, name)[plain.projected][0]
    method = study.method
    if name == "net_migrants":
        profile = open_counts(net_migration.movers_profile(study, method.retirement_age))
        most = np.inf
    else:
        profile = ratio(arrivals, arrivals.sum(), 0.0)
        most = method.largest_steering * arrivals.sum()

    count = min(method.steered_years, len(plain.years))
    by_cohort = net_migration.by_cohort(study, net_per_person)
    unsteered = [
        y.population.sum() for y in islice(engine.project_years(plain, steer=by_cohort), count)
    ]
    extrapolated = trend(study.past_totals(), range(1, count + 1), method)
    weight = method.steering_weight
    targets = (1 - weight) * np.array(unsteered) + weight * extrapolated

    persons = np.zeros(len(plain.years))

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        at, rates = year - plain.first_year, by_cohort(year, population, rates)
        gap = targets[at] - engine.step(population, rates).population.sum()
        persons[at] = np.clip(gap, -most, most)
        return rates._replace(**{name: getattr(rates, name) + persons[at] * profile})

    for _ in islice(engine.project_years(plain, steer=steer), count):
        pass
    shed = 1 - net_migration.small_area_weight(study)
    fading = study.progress().ravel()[: len(persons) - count] * shed
    persons[count:] = persons[count - 1] * (1 - fading)
    return name, persons[:, None, None, None] * profile


def explain(study: Study, name: str, extra: Array) -> None:
    """Record the `extra_arrivals` among the reasons for their schedule."""
    persons = extra.sum(axis=(1, 2, 3))
    count = min(study.method.steered_years, len(persons))
    values = {
        "persons": round(float(persons[:count].mean())),
        "years": study.years[:count],
    }
    study.explain(ARRIVALS[name], "towards_trend", **values)
    if len(persons) > count:
        last = min(count + study.settings.transition_years, len(persons)) - 1
        lasting = round(float(persons[last]))
        reason = "trend_after" if lasting else "trend_ends"
        study.explain(ARRIVALS[name], reason, persons=lasting, year=study.years[last])
