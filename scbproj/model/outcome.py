"""What the engine gives: plain arrays."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any

from scbproj.model.axes import Array


@dataclass(frozen=True, eq=False)
class Outcome:
    """Arrays of `(year, *leading axes, origin, sex, age 0 … w)`.

    `population` starts with the base year, so it is one year longer than the events. `None` is a
    flow that the assumptions do not have.
    """

    years: range
    """The projected years."""
    population: Array
    births: Array
    """By the mother's origin and age, with a sex axis of length 1."""
    newborns: Array
    """The same births by the child's origin and sex, with an age axis of length 1."""
    deaths: Array
    emigration: Array
    immigration: Array
    naturalised: Array | None = None
    """Counted under the foreign origin, which they leave."""
    moves_out: Array | None = None
    """To the rest of the country."""
    internal_out: Array | None = None
    """To the other regions of this projection."""
    internal_in: Array | None = None
    moves_in: Array | None = None
    net_migration: Array | None = None

    @property
    def population_years(self) -> range:
        """The base year and the projected years."""
        return range(self.years.start - 1, self.years.stop)

    def arrays(self) -> dict[str, Array]:
        """The population and the flows that are present, by field name."""
        values = {field.name: getattr(self, field.name) for field in fields(self)[1:]}
        return {name: array for name, array in values.items() if array is not None}

    def map(self, function: Callable[[Array], Array]) -> "Outcome":
        """Apply a function to every array, to pick one scenario or to sum the regions."""
        changed: dict[str, Any] = {name: function(array) for name, array in self.arrays().items()}
        return replace(self, **changed)
