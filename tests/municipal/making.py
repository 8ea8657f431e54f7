"""Housing plans and histories for tests."""

import numpy as np

from scbproj.features.housing.dwelling_types import DwellingType, modelled_types
from scbproj.features.housing.housing_plan import Building, Housing
from scbproj.model.age_groups import AgeGroup
from scbproj.model.history import Observed

TERRACE = DwellingType("Radhus", 2.5, ((AgeGroup(1, 5), 0.4), (AgeGroup(30, 39), 0.6)))


def plan(*rows):
    """From rows of `(year, type, number[, share[, area]])`."""
    return Housing(tuple(Building(*row) for row in rows), (TERRACE, *modelled_types("sv")))


def codes(problems, severity=None):
    return [problem.code for problem in problems if severity in (None, problem.severity)]


def observed(by_year, **fields):
    """From arrays by year that end in `(region, origin, sex, age)`, or in the last of these."""
    values = np.array([np.array(counts, dtype=float, ndmin=4) for counts in by_year.values()])
    fields.setdefault("ages", tuple(range(values.shape[-1])))
    return Observed(values=values, years=tuple(by_year), **fields)


def rows_of(table):
    """A table's rows, by their first cell."""
    rows = zip(*(column.values for column in table.columns), strict=True)
    return {first: others for first, *others in rows}
