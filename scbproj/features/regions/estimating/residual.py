"""The change in each region's cohorts that its counted events do not explain."""

from collections.abc import Mapping

import numpy as np

from scbproj.estimation import exposure
from scbproj.estimation.counts import SIGNS, Counts, Flow
from scbproj.model.assumptions import BOYS_SHARE
from scbproj.model.axes import ratio


def unexplained(counts: Counts, within: Mapping[str, Flow], base_year: int) -> Flow | None:
    """The net gain from other regions and the cohorts at risk, for both origins together.

    What is unexplained in all the regions together belongs to the parent area, and is taken out
    in proportion to the cohorts. `within` are the counted moves between the regions.
    """
    stocks, births = counts.stocks, counts.flows.get("births")
    known = [
        (SIGNS[name], flow)
        for name, flow in (*counts.flows.items(), *within.items())
        if name in SIGNS
    ]
    first = min(stocks.counted_years, default=int(min(stocks.by_date)))  # or the first interpolated
    years = set(range(first + 1, base_year + 1))
    years = years.intersection(*(flow.years for _, flow in known))
    if not years:
        return None
    gains, cohorts = [], []
    for year in sorted(years):
        before, after = (stocks.at_end_of(y).sum(axis=-3, keepdims=True) for y in (year - 1, year))
        has_births = births is not None and year in births.years
        born = after[..., 0]
        if births is not None and has_births:
            born = exposure.newborns(births.during((year,)).events[0], BOYS_SHARE)
        at_risk = exposure.cohorts_at_risk(before, born)
        gain = after - at_risk
        for sign, flow in known:
            gain -= sign * flow.during((year,)).both_origins().events[0]
        gain[..., 0] *= has_births
        gains.append(gain - gain.sum(axis=0) * ratio(at_risk, at_risk.sum(axis=0), 0.0))
        cohorts.append(at_risk)
    return Flow(tuple(sorted(years)), np.stack(gains), np.stack(cohorts))
