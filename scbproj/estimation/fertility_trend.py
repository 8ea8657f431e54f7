"""The default path of total fertility: a damped trend, and then partial mean reversion.

The `births` are the country's where these are known, since its trend is the surer one.
"""

import numpy as np

from scbproj.estimation.counts import Flow
from scbproj.estimation.method import Method
from scbproj.estimation.smoothing import damped_years
from scbproj.estimation.study import Study
from scbproj.model.axes import PERSONS, Array, ratio


def path(study: Study, births: Flow, to_mean: Array) -> Array:
    """`(year, origin, 1, 1)`: the level as a multiple of the present one.

    The recent change fades out. The level then goes in a straight line to part of the way from
    the present one to the long-run mean, which is `to_mean` times as high.
    """
    method = study.method
    ahead = np.arange(1, len(study.years) + 1).reshape(-1, 1, 1, 1)
    trend = damped_trend(births, np.minimum(ahead, method.fertility_trend_years), method)
    progress = (ahead - method.fertility_trend_years) / study.settings.transition_years
    long_run = 1 + method.fertility_reversion * (to_mean - 1)
    levels: Array = trend + progress.clip(0, 1) * (long_run - trend)
    return levels


def damped_trend(births: Flow, ahead: Array, method: Method) -> Array:
    """The level so many years `ahead`, as a multiple of the present one."""
    return np.exp(_yearly_change(births, method) * damped_years(ahead, method.fertility_damping))


def _yearly_change(births: Flow, method: Method) -> float:
    """The recent yearly change in the logarithm of total fertility, shrunk by its credibility."""
    recent = births.last(method.fertility_change_years + 1).standardised()
    totals = ratio(recent.events, recent.at_risk, 0.0).sum(axis=PERSONS)
    if len(totals) <= method.fertility_change_years or not totals.all():
        return 0.0
    change = np.log(totals[-1] / totals[0]) / (recent.years[-1] - recent.years[0])
    steepest = method.steepest_fertility_change
    return float(np.clip(change * _credibility(recent, method), -steepest, steepest))


def _credibility(births: Flow, method: Method) -> float:
    """The share of an observed change that is believed. In a small area, most of it is chance."""
    yearly = float(births.events.sum()) / len(births.years)
    return yearly / (yearly + method.credible_births)
