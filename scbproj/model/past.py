"""The observed population that stands beside a projection."""

from dataclasses import dataclass

from scbproj.model.axes import Array


@dataclass(frozen=True, eq=False)
class Past:
    """`population` is `(year, origin of length 1, sex, age)`, on 31 December.

    The years end no later than the base year. The last age is open, and need not be the
    projection's open age.
    """

    years: range
    population: Array
