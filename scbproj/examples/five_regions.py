"""The modelled Sweden, split into five regions that do not exist."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from scbproj.catalogue import Language, say
from scbproj.examples import sweden
from scbproj.features.regions.region_data import Regions, Schedule, Target
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.provenance import Remarks

LAST_YEAR = 2030
_KNOTS = (5, 15, 24, 40, 60, 85)
_BANDS = (0, 19, 25, 35, 65)
_START_AGES = tuple(range(0, 101, 5))
_MOVING = (0.018, 0.085, 0.05, 0.012, 0.005)
"""The country's risk of moving between the regions, in each of `_BANDS`."""
NAMES = {"01": "capital", "02": "university", "03": "coast", "04": "inland", "05": "north"}
GROUPS = {"cities": ("01", "02"), "elsewhere": ("03", "04", "05")}
TARGETS = (Target("02", 2020, 1_500_000, 1_600_000), Target("05", 2020, low=900_000))

# A figure or a row for each region. All but the first are against the country's.
_SIZES = (0.24, 0.16, 0.3, 0.2, 0.1)
_FERTILITY = (0.98, 0.94, 1.04, 1.05, 1.0)
_MORTALITY = (0.94, 0.97, 0.98, 1.06, 1.1)
_LEAVING = (0.9, 1.3, 0.85, 1.1, 1.0)
_IMMIGRANTS = (1.5, 1.0, 1.0, 0.65, 0.55)
_PERSONS_AT_KNOTS = (
    (1.1, 0.9, 1.1, 1.15, 0.95, 0.8),
    (0.95, 1.0, 1.4, 0.95, 0.9, 0.9),
    (1.05, 1.05, 0.95, 1.0, 1.0, 1.0),
    (0.9, 1.05, 0.8, 0.9, 1.1, 1.25),
    (0.9, 1.0, 0.85, 0.95, 1.1, 1.1),
)
_MOVERS_IN_BANDS = (
    (0.7, 1.1, 1.25, 0.8, 0.7),
    (1.2, 1.9, 1.0, 1.1, 1.1),
    (1.1, 0.75, 0.95, 1.1, 1.2),
    (1.1, 0.65, 0.85, 1.05, 1.1),
    (0.9, 0.7, 0.75, 0.85, 0.7),
)


def assumptions(language: Language) -> Assumptions:
    country = sweden.assumptions(language)
    sizes = _by_region(_SIZES)
    regions = Regions(
        codes=tuple(NAMES),
        names={code: say(f"regions.named_{key}", language) for code, key in NAMES.items()},
        groups={say(f"regions.named_{key}", language): codes for key, codes in GROUPS.items()},
        start=_start(country.start.sum(axis=0)),
        start_ages=_START_AGES,
        levels={
            "fertility": Schedule(_by_region(_FERTILITY)),
            "death_risk": Schedule(_by_region(_MORTALITY)),
        },
        internal_risk=Schedule((_by_region(_LEAVING) * _MOVING).round(4), _BANDS),
        pool_shares=Schedule(_shares(sizes * _by_region(_MOVERS_IN_BANDS)), _BANDS),
        immigrant_shares=Schedule(
            _shares(sizes * _by_region(_IMMIGRANTS) * np.ones(len(_BANDS))), _BANDS
        ),
        targets=TARGETS,
    )
    title = say("regions.example_title", language)
    remarks = Remarks(say("regions.example_source", language), modelled=True)
    factory = Row(
        scenario=say("regions.example_scenario", language),
        component="internal_in",
        factor=1.3,
        regions=("05",),
        first_year=2010,
        last_year=2019,
        reason=say("regions.example_reason", language),
    )
    whole = replace(country, last_year=LAST_YEAR, title=title)
    return replace(whole, regions=regions, remarks=remarks, scenarios=Scenarios((factory,)))


def _by_region(values: ArrayLike) -> Array:
    """As the values of a `Schedule`."""
    return np.reshape(values, (1, len(NAMES), 1, 1, -1))


def _shares(weights: Array) -> Array:
    return np.asarray(weights / weights.sum(axis=1, keepdims=True)).round(4)


def _start(country: Array) -> Array:
    """By sex and five-year group. The origins are left to be split as in the country."""
    weights = np.array([np.interp(_START_AGES, _KNOTS, row) for row in _PERSONS_AT_KNOTS])
    weights *= np.reshape(_SIZES, (-1, 1))
    shares = weights / weights.sum(axis=0)
    persons = np.add.reduceat(country, _START_AGES, axis=-1) * shares[:, None, None]
    return np.asarray(persons.round())
