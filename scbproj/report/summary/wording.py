"""What the sentences have in common: directions, and numbers rounded as far as they are unsure."""

from collections.abc import Iterable, Sequence
from math import copysign, floor, inf, log10, sqrt
from typing import NamedTuple

from scbproj.catalogue import Language, Text, Word
from scbproj.model.axes import Array

TOTAL_DRIFT, GROUP_DRIFT, FLOW_ERROR = 0.004, 0.01, 0.05
"""Rules of thumb for rounding, where no interval was simulated. The first two are per year."""


class Turn(NamedTuple):
    kind: str
    """`peak` or `trough`."""
    year: int
    value: float


class Change(NamedTuple):
    """From a known number of persons to a projected one."""

    first: int
    last: float
    uncertainty: float

    @classmethod
    def of(cls, counts: Array, drift: float, limits: tuple[Array, Array] | None = None) -> "Change":
        """`counts` is by year from the base year, and so are the interval's `limits`."""
        last = float(counts[-1])
        by_rule = sqrt(max(last, 0)) + drift * (len(counts) - 1) * last
        return cls(round(counts[0]), last, (limits[1] - limits[0])[-1] / 2 if limits else by_rule)

    @property
    def persons(self) -> int:
        return round(self.last) - self.first

    @property
    def way(self) -> str:
        """A change is not called one if it is within chance, or both slight and unsure."""
        least = max(min(self.uncertainty / 10, 0.02 * self.first), change_by_chance(self.first))
        return way(self.persons if abs(self.persons) >= least else 0)

    @property
    def step(self) -> int:
        return rounding_step(self.uncertainty, inf if self.way == "same" else self.persons)

    @property
    def percent(self) -> Word | None:
        """With a decimal only where the rounded persons warrant one."""
        percent = 100 * abs(self.persons) / self.first if self.first else 0.0
        if percent < 0.05:
            return None
        whole = percent >= 5 or (percent >= 1 and self.step >= 0.004 * self.first)
        return word("percent_whole" if whole else "percent", percent=percent)

    @property
    def amount(self) -> Word:
        """So many persons, and so many percent where that can be said."""
        persons = about(abs(self.persons), self.step)
        return word("amount", persons=persons, percent=self.percent) if self.percent else persons


def word(key: str, **values: object) -> Word:
    return Word(f"summary.{key}", values)


def prose(sentences: Iterable[Word | Text], language: Language) -> str:
    return " ".join(sentence[language] for sentence in sentences)


def way(change: float) -> str:
    """The ending of the key that tells of this change."""
    return "up" if change > 0 else "down" if change < 0 else "same"


def change_by_chance(persons: float) -> float:
    """A change below this, half the standard deviation of such a count, is put down to chance."""
    return sqrt(abs(persons)) / 2


def rounding_step(uncertainty: float, change: float = inf) -> int:
    """A power of ten: at most a third of the uncertainty.

    It leaves two digits of the change that is told, or one if that is between 25 and 100.
    """
    most = min(uncertainty / 3, max(abs(change) / 10, 10 if abs(change) >= 25 else 1))
    return int(10 ** floor(log10(most))) if 10 <= most < inf else 1


def flow_step(persons: float) -> int:
    """For a projected number of events in a year."""
    return rounding_step(sqrt(abs(persons)) + FLOW_ERROR * abs(persons))


def rounded(value: float, step: int) -> int:
    """Halves go away from zero, as a reader would round them."""
    return int(copysign(floor(abs(value) / step + 0.5), value)) * step


def about(value: float, step: int) -> Word:
    return word("about" if step > 1 else "number_persons", value=rounded(value, step))


def turn(values: Array, years: Sequence[int], notable: float) -> Turn | None:
    """The peak or trough that a reader would miss from the first and the last year alone.

    It must lie beyond both by more than the share `notable`.
    """
    ends = values[[0, -1]]
    above, below = values.max() - ends.max(), ends.min() - values.min()
    if max(above, below) <= notable * abs(ends).max():
        return None
    kind, at = ("peak", values.argmax()) if above >= below else ("trough", values.argmin())
    return Turn(kind, years[int(at)], float(values[at]))
