"""What became of a table's numbers. Their sum must be found again, whole, under these headings."""

from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np

from scbproj.model.axes import Array
from scbproj.problems import NOWHERE, Place, Problem, error

Fate = Literal["used", "total", "copy", "choice", "not_imported"]
"""A total sums numbers that are used, and a copy repeats them or is a part of them. What is not
imported is named in the report: another measure, say, or the part of a sum that lacks a value."""

FATES: tuple[Fate, ...] = get_args(Fate)
_PRECISION = 1e-9


@dataclass(eq=False)
class Account:
    """Sums of the numbers as they stand in one table, before any unit is applied."""

    place: Place = NOWHERE
    in_table: float = 0.0
    sums: dict[Fate, float] = field(default_factory=lambda: dict.fromkeys(FATES, 0.0))

    def enter(self, fate: Fate, values: Array | float) -> None:
        self.sums[fate] += float(np.nansum(values))

    def problems(self) -> list[Problem]:
        """An error if numbers were lost, or counted twice, on their way to the history."""
        rest = self.in_table - sum(self.sums.values())
        if abs(rest) <= _PRECISION * (1 + sum(map(abs, self.sums.values()))):
            return []
        return [error("import.unaccounted", self.place, rest=rest, all=self.in_table)]
