"""The net moves between regions that their shares by age call for, beyond what is counted.

Each base year's shares are carried one year on by the projection itself. What it then misses is
taken as net moves. Shares that were steady therefore stay steady, in a student district too,
however the estimate has smoothed the moves and however newcomers are shared out.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from scbproj.estimation import exposure, smoothing
from scbproj.estimation.breaks import Breaks
from scbproj.estimation.method import Method
from scbproj.estimation.settings import Settings
from scbproj.estimation.stocks import Stocks
from scbproj.features.regions.consistency import scaled_to_parent
from scbproj.features.regions.region_data import Regions, Schedule
from scbproj.features.regions.regional_rates import regional_rates, with_capped_risks
from scbproj.features.regions.regional_start import shares_of, split_like_parent, usual_shares
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, ratio, with_open_class
from scbproj.model.engine import project, step
from scbproj.model.rates import yearly_rates
from scbproj.model.rules import RISKS


@dataclass(frozen=True, eq=False)
class Residuals:
    """The net moves that the projection misses in a mean base year, as `(region, 1, sex, age)`."""

    persons: Array
    variance: Array
    """The sampling variance of `persons`, which is a mean over the base years."""
    cohorts: Array
    stayers: Array
    """Those who have not left the cohort in any other way."""

    def smoothed(self, method: Method) -> Array:
        """The net moves smoothed over age, but for steps that are too large to be chance."""
        smooth = smoothing.moving_average(self.persons, 1)
        return smooth + _thresholded(self.persons - smooth, self.variance, method.step_errors)

    def recurring(self, method: Method) -> Array:
        """The net moves that come back every year, for where the gross moves are counted."""
        return _thresholded(self.persons, self.variance, method.residual_errors)


def share_residuals(
    regions: Regions,
    parent: Assumptions,
    stocks: Stocks,
    breaks: Breaks,
    years: Sequence[int],
    settings: Settings,
) -> Residuals:
    """The change in the regions' shares by age that the projection misses, over the base years.

    Each year's observed shares are applied to the parent area's start population, projected one
    year, and compared with the next year's observed shares.
    """
    rates = next(yearly_rates(parent))
    outcome = project(replace(parent, last_year=parent.first_year)).arrays()
    start, end = outcome.pop("population")
    events = {name: flow[0] for name, flow in outcome.items()}

    def shares(year: int) -> Array:
        counted = split_like_parent(stocks.at_end_of(year), (), parent.start)
        return shares_of(counted, usual_shares(counted)[..., :-1])

    residuals, cohorts, stayers = [], [], []
    for year in years:
        before = start * shares(year - 1)
        own, _ = with_capped_risks(
            regional_rates(regions, parent.first_year, before, rates), before
        )
        carried = step(before, scaled_to_parent(events, own, before))
        risks = (getattr(own, name) for name in (*RISKS, "internal_risk"))
        leaving = sum(risk for risk in risks if risk is not None)
        residuals.append(end * shares(year) - carried.population)
        cohorts.append(with_open_class(carried.cohorts))
        stayers.append(with_open_class(carried.cohorts * (1 - leaving)).clip(min=0))

    weights = exposure.year_weights(len(years), settings.weighting)
    yearly = [np.stack(each).sum(axis=-3, keepdims=True) for each in (residuals, cohorts, stayers)]
    yearly = [breaks.without_breaks(years, each) for each in yearly]
    persons, at_risk, staying = (np.average(each, axis=0, weights=weights) for each in yearly)
    variance = settings.constants.assumed_turnover * at_risk
    if len(years) >= settings.constants.fewest_variance_years:
        variance = yearly[0].var(axis=0, ddof=1)
    return Residuals(persons, variance / len(years), at_risk, staying)


def _thresholded(deviation: Array, variance: Array, standard_errors: float) -> Array:
    """Shrink each deviation: to 0 within the threshold, and hardly at all at twice that."""
    chance = ratio(standard_errors**2 * variance, deviation**2, otherwise=1.0)
    return np.asarray(deviation * (1 - np.minimum(chance, 1.0) ** 2))


def with_net_moves(regions: Regions, net: Array, residuals: Residuals, method: Method) -> Regions:
    """The regions with `net` added to the risks of moving between them, and to the destinations."""
    cohorts = residuals.cohorts
    net = net - net.sum(axis=0) * shares_of(cohorts, np.zeros(()))
    lost, gained = np.clip(-net, 0, residuals.stayers), np.maximum(net, 0.0)
    if lost.sum() < 1e-6:
        return regions
    usual_risk = regions.internal_risk.values[0] if regions.internal_risk else np.zeros(())
    risk = by_single_age((usual_risk + ratio(lost, cohorts, otherwise=0.0)).clip(0, 1))
    leavers = usual_risk * cohorts
    if regions.destinations:
        routes = _with_routes(regions.destinations, leavers, lost, gained, cohorts, method)
        return replace(regions, internal_risk=risk, destinations=routes)
    if regions.internal_risk and not regions.pool_shares:  # two regions have only each other
        return replace(regions, internal_risk=risk)
    arrived = lost.sum(axis=0) * shares_of(gained, np.zeros(()))
    otherwise = gained.sum(axis=PERSONS, keepdims=True) / gained.sum()
    if regions.pool_shares:
        otherwise = regions.pool_shares.values[0]
        arrived = arrived + otherwise * leavers.sum(axis=0)
    pool = by_single_age(shares_of(arrived, otherwise))
    return replace(regions, internal_risk=risk, pool_shares=pool)


def _with_routes(
    usual: Schedule, leavers: Array, lost: Array, gained: Array, cohorts: Array, method: Method
) -> Schedule:
    """Add the net moves to the destinations, which are by age band for all persons together."""
    leavers, lost, gained, cohorts = (
        counts.mean(axis=1).sum(axis=1) for counts in (leavers, lost, gained, cohorts)
    )
    oldest = cohorts.shape[-1] - 1
    shares = usual.at(0, oldest)[:, :, 0, 0, :-1]
    elsewhere = gained * (1 - np.eye(len(gained))[..., None])
    added = ratio(elsewhere, elsewhere.sum(axis=1, keepdims=True), otherwise=0.0)
    moved = shares * (leavers[:, None] + 1e-9) + added * lost[:, None]
    ages = set(usual.ages)
    if len(cohorts) <= method.most_split_regions:
        large = np.flatnonzero(
            (lost + gained > method.own_band_share * cohorts + 1).any(axis=0)
        ).tolist()
        ages |= {*large, *(age + 1 for age in large if age < oldest)}
    moved = np.add.reduceat(moved, sorted(ages), axis=-1)
    moved /= moved.sum(axis=1, keepdims=True)
    return Schedule(moved[None, :, :, None, None], tuple(sorted(ages)))


def by_single_age(values: Array) -> Schedule:
    return Schedule(values[None], tuple(range(values.shape[-1])))
