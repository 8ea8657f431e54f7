"""Where fertility goes when nobody has said: on as it has lately, and then partly back.

The `births` are the country's where these are known, since its trend is the surer one.
"""

import numpy as np

from scbproj.estimation.counts import Flow
from scbproj.estimation.study import Study
from scbproj.model.axes import PERSONS, Array, ratio

RECENT_YEARS = 3
DAMPING = 0.7
"""Each year's change as a share of the year before's."""
TREND_YEARS = 5
STEEPEST = 0.05
"""A faster yearly change is not carried on."""
CREDIBLE_BIRTHS = 1000
"""The births a year at which half of an observed change is put down to chance."""
TIMING_YEARS = 10
TIMING_SHARE = 0.5


def turning_years(study: Study) -> tuple[int, int]:
    """The year when the recent trend ends, and the year when the long-run level is reached."""
    return study.years[0] + TREND_YEARS - 1, study.long_run_year + TREND_YEARS


def after_trend(births: Flow) -> float:
    """The level at the trend's end, as a multiple of the present one."""
    return float(_carried_on(births, np.array(TREND_YEARS)))


def path(study: Study, births: Flow, to_mean: Array) -> Array:
    """`(year, origin, 1, 1)`: the level as a multiple of the present one.

    The recent change fades out. The level then goes in a straight line to halfway between the
    present one and the long-run mean, which is `to_mean` times as high.
    """
    ahead = np.arange(1, len(study.years) + 1).reshape(-1, 1, 1, 1)
    trend = _carried_on(births, np.minimum(ahead, TREND_YEARS))
    progress = np.clip((ahead - TREND_YEARS) / study.settings.transition_years, 0, 1)
    levels: Array = trend + progress * ((1 + to_mean) / 2 - trend)
    return levels


def mean_age_shift(births: Flow) -> float:
    """How much older mothers become: a share of what they did in the last ten years."""
    recent = births.last(TIMING_YEARS + 1).standardised()
    rates = ratio(recent.events, recent.at_risk, 0.0)[:, 0, 0]
    if births.modelled or len(rates) <= TIMING_YEARS // 2 or not rates.any(axis=-1).all():
        return 0.0
    mean_ages = rates @ np.arange(rates.shape[-1]) / rates.sum(axis=-1)
    yearly = np.polyfit(np.array(recent.years) - recent.years[0], mean_ages, 1)[0]
    return round(float(TIMING_SHARE * TIMING_YEARS * yearly * _trust(recent)), 1)


def _carried_on(births: Flow, ahead: Array) -> Array:
    faded_years = DAMPING * (1 - DAMPING**ahead) / (1 - DAMPING)
    return np.exp(_yearly_change(births) * faded_years)


def _yearly_change(births: Flow) -> float:
    """In the logarithm of total fertility."""
    recent = births.last(RECENT_YEARS + 1).standardised()
    totals = ratio(recent.events, recent.at_risk, 0.0).sum(axis=PERSONS)
    if len(totals) <= RECENT_YEARS or not totals.all():
        return 0.0
    change = np.log(totals[-1] / totals[0]) / (recent.years[-1] - recent.years[0])
    return float(np.clip(change * _trust(recent), -STEEPEST, STEEPEST))


def _trust(births: Flow) -> float:
    yearly = float(births.events.sum()) / len(births.years)
    return yearly / (yearly + CREDIBLE_BIRTHS)
