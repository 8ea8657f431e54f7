"""Model schedules, by age 0 … count − 1, for a low-mortality country.

They lend a shape where data are grouped or thin. Their levels matter only where an area has
had next to no events, and no country to borrow from. The parameters are chosen, not fitted.
"""

import numpy as np

from scbproj.model.axes import Array

Falls = tuple[tuple[int, float], ...]
"""Ages, each with its yearly fall in death rates."""
INFANT_DEATH_RISK = 0.002


def death_rates(count: int) -> Array:
    """`(sex, age)`: death rates as the sum of childhood, accidents and logistic senescence."""
    age = np.arange(count)
    childhood = 0.004 * np.exp(-2.8 * age) + 0.00007
    accidents = np.array([[0.00045], [0.00015]]) / (1 + np.exp(17.0 - age))
    senescence = 1 / (1 + np.exp(-0.125 * (age - np.array([[102.5], [105.5]]))))
    rates: Array = childhood + accidents + senescence
    return rates


def survivors(count: int) -> Array:
    """`(sex, age)`: the stationary population under `death_rates`."""
    return np.exp(-np.cumsum(death_rates(count), axis=-1))


def death_risks(open_age: int) -> Array:
    """`(sex, age 0 … w)`: the share of each cohort that dies in the stationary population."""
    alive = survivors(131)
    risks = np.full((2, open_age + 1), INFANT_DEATH_RISK)
    risks[:, 1:] = 1 - alive[:, 1 : open_age + 1] / alive[:, :open_age]
    risks[:, -1] = alive[:, open_age - 1] / alive[:, open_age - 1 :].sum(axis=-1)
    return risks


def yearly_fall(falls: Falls, count: int) -> Array:
    """The yearly fall in death rates at each age, interpolated between the given ages."""
    ages, values = zip(*falls, strict=True)
    return np.asarray(np.interp(np.arange(count), ages, values))


def open_class_fall(falls: Falls, open_age: int) -> float:
    """The yearly fall in the open class's death rate, when each of its ages has its own fall.

    It is slower than at the open age itself, since the class grows older as mortality falls.
    """
    ages = 131  # 0 … 130, which nobody outlives
    rates = death_rates(ages)[:, open_age:]
    next_rates = rates * (1 - yearly_fall(falls, ages)[open_age:])
    person_years, next_person_years = (
        np.exp(each / 2 - np.cumsum(each, axis=-1)).sum() for each in (rates, next_rates)
    )
    return float(1 - person_years / next_person_years)


def fertility(count: int) -> Array:
    """Fertility rates on a bell curve that peaks at 31, for 1.7 children per woman."""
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
