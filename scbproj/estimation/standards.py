"""Model schedules, by age 0 … count − 1, for a low-mortality country.

They lend a shape where data are grouped or thin. Their levels matter only where an area has
had next to no events, and no country to borrow from.
"""

import numpy as np

from scbproj.model.axes import Array


def death_rates(count: int) -> Array:
    """`(sex, age)`: a fall after birth, a floor that rises in the teens, and a logistic rise."""
    age = np.arange(count)
    childhood = 0.004 * np.exp(-2.8 * age) + 0.00007
    accidents = np.array([[0.00045], [0.00015]]) / (1 + np.exp(17.0 - age))
    senescence = 1 / (1 + np.exp(-0.125 * (age - np.array([[102.5], [105.5]]))))
    rates: Array = childhood + accidents + senescence
    return rates


def survivors(count: int) -> Array:
    """`(sex, age)`: the stationary population under `death_rates`."""
    return np.exp(-np.cumsum(death_rates(count), axis=-1))


def fertility(count: int) -> Array:
    """A bell with its top at 31 and next to nothing outside 15–49, for 1.7 children per woman."""
    age = np.arange(count)
    bell = np.exp(-(((age - 31) / 5.5) ** 2) / 2 - ((age - 31) / 17) ** 8)
    rates: Array = 1.7 * bell / bell.sum()
    return rates


def migration(count: int) -> Array:
    """A Rogers–Castro curve that sums to 1: children, young adults and a floor."""
    age = np.arange(count)
    young_adults = 0.06 * np.exp(-0.1 * (age - 22) - np.exp(-0.35 * (age - 22)))
    curve = 0.016 * np.exp(-0.09 * age) + young_adults + 0.002
    shares: Array = curve / curve.sum()
    return shares
