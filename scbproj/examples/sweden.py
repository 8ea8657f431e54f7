"""Sweden 2004–2050, the round that SCB's description of the model shows.

That round's assumptions were never printed in full. These are model schedules, fitted to the few
figures in the description and to SCB's published totals for 2003 and 2004. The long-run levels
are the example's own.
"""

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.estimation import standards
from scbproj.estimation.graduation import single_ages
from scbproj.features.needs.samples import samples
from scbproj.model.assumptions import BOYS_SHARE, Assumptions
from scbproj.model.axes import FOREIGN, NATIVE, USUAL_FERTILE_AGES, WOMEN, Array, aged
from scbproj.model.lifetable import life_expectancy, risks_from_year_end_rates
from scbproj.model.provenance import Remarks

YEARS = range(2004, 2051)
OPEN_AGE = 105
AGES = np.arange(OPEN_AGE + 2)

# SCB's statistics: 31 December 2003, and the year 2004.
POPULATION, FOREIGN_BORN = 8_975_670, 1_078_075
THOUSANDS_BY_TEN_YEARS = (
    (500, 605, 548, 650, 601, 627, 445, 299, 152, 18.4),
    (475, 573, 528, 625, 580, 616, 456, 371, 253, 52.1),
)
BIRTHS, IMMIGRANTS, EMIGRANTS = 100_928, 62_028, 36_586

# The description's figures for age 0, by origin and sex, and for men's life expectancy.
INFANTS = ((50_867, 47_867), (271, 225))
INFANT_IMMIGRANTS = ((77, 69), (352, 329))
INFANT_DEATHS, INFANT_EMIGRANTS = (159, 113), (116, 112)
MENS_LIFE_EXPECTANCY = 78.10

# The example's own levels.
LIFE_EXPECTANCY = ((MENS_LIFE_EXPECTANCY, 82.5), (83.5, 86.0))  # the first year and the last
LONG_RUN_FERTILITY, LONG_RUN_IMMIGRANTS, SETTLED = 1.85, 75_000, 2020
NATIVE_SHARE_OF_IMMIGRANTS, NATIVE_SHARE_OF_EMIGRANTS = 0.2, 0.45


def assumptions(language: Language) -> Assumptions:
    start = _start()
    newborns = BIRTHS * np.array([BOYS_SHARE, 1 - BOYS_SHARE])
    return Assumptions(
        first_year=YEARS[0],
        last_year=YEARS[-1],
        start=start,
        fertility=_both_origins(_fertility(start)[:, None]),
        death_risk=_both_origins(_death_risk(INFANT_DEATHS / newborns)),
        emigration_risk=_emigration_risk(start, INFANT_EMIGRANTS / newborns),
        immigrants=_immigrants(),
        title=say("examples.sweden", language),
        remarks=Remarks(say("examples.sweden_source", language), modelled=True),
        needs=samples(YEARS[0] - 1, language, used=True),
    )


def _both_origins(schedule: Array) -> Array:
    return np.stack([schedule, schedule], axis=1)


def _path(first: float, long_run: float) -> Array:
    return np.interp(YEARS, (YEARS[0], SETTLED), (first, long_run))


def _start() -> Array:
    infants = np.array(INFANTS, dtype=np.float64)
    groups = 1000 * np.array(THOUSANDS_BY_TEN_YEARS)
    groups *= POPULATION / groups.sum()
    groups[:, 0] -= infants.sum(axis=0)
    groups = np.column_stack([infants.sum(axis=0), groups])
    shape = standards.survivors(OPEN_AGE + 1) ** 1.8
    persons = single_ages(groups, [0, 1, *range(10, 100, 10)], OPEN_AGE + 1, shape)

    foreign = persons * np.interp(AGES[:-1], (0, 20, 35, 60, 90), (0.01, 0.12, 0.18, 0.13, 0.05))
    foreign[:, 0] = 0
    foreign *= (FOREIGN_BORN - infants[FOREIGN].sum()) / foreign.sum()
    start = np.stack([persons - foreign, foreign])
    start[..., 0] = infants
    return start


def _fertility(start: Array) -> Array:
    shares = standards.fertility(len(AGES)) * np.isin(AGES, USUAL_FERTILE_AGES)
    shares /= shares.sum()
    first = BIRTHS / (shares * aged(start[:, WOMEN].sum(axis=0))).sum()
    return np.outer(_path(first, LONG_RUN_FERTILITY), shares)


def _death_risk(infant_risk: Array) -> Array:
    """The model schedule, at the level that gives each year's life expectancy."""
    wanted = np.linspace(*LIFE_EXPECTANCY, len(YEARS))
    rates = standards.death_rates(len(AGES))
    level = np.ones_like(wanted)
    for _ in range(30):  # a tenth more mortality costs about a year
        relative = level[..., None] ** np.interp(AGES, (80, 106), (1, 0.3))
        risk = risks_from_year_end_rates(rates * relative)
        risk[..., 0] = infant_risk * level / level[0]
        level *= np.exp((life_expectancy(risk)[..., 0] - wanted) / 10)
    return risk


def _emigration_risk(start: Array, infant_risk: Array) -> Array:
    shape = standards.migration(len(AGES))
    emigrants = EMIGRANTS * np.array([NATIVE_SHARE_OF_EMIGRANTS, 1 - NATIVE_SHARE_OF_EMIGRANTS])
    emigrants[NATIVE] -= sum(INFANT_EMIGRANTS)
    level = emigrants / (aged(start) * shape).sum(axis=(1, 2))
    risk = level[:, None, None] * np.stack([shape, shape])
    risk[NATIVE, :, 0] = infant_risk
    return np.broadcast_to(risk, (len(YEARS), *risk.shape))


def _immigrants() -> Array:
    infants = np.array(INFANT_IMMIGRANTS, dtype=np.float64)
    shape = standards.migration(len(AGES)) * standards.survivors(len(AGES)) ** 6
    shape[:, [0, -1]] = 0
    by_origin = IMMIGRANTS * np.array([NATIVE_SHARE_OF_IMMIGRANTS, 1 - NATIVE_SHARE_OF_IMMIGRANTS])
    first = (by_origin - infants.sum(axis=1))[:, None, None] * shape / shape.sum()
    first[..., 0] = infants
    return np.asarray(np.multiply.outer(_path(1, LONG_RUN_IMMIGRANTS / IMMIGRANTS), first))
