"""What the summary's sentences have in common."""

from typing import NamedTuple

from scbproj.catalogue import Word
from scbproj.model.axes import Array


class Turn(NamedTuple):
    kind: str
    """`peak` or `trough`."""
    year: int
    value: float


def word(key: str, **values: object) -> Word:
    return Word(f"summary.{key}", values)


def way(change: float) -> str:
    """The ending of the key that tells of this change."""
    return "up" if change > 0 else "down" if change < 0 else "same"


def turn(values: Array, years: range, notable: float) -> Turn | None:
    """The peak or trough that a reader would miss from the first and the last year alone.

    It must lie beyond both by more than the share `notable`.
    """
    ends = values[[0, -1]]
    above, below = values.max() - ends.max(), ends.min() - values.min()
    if max(above, below) <= notable * abs(ends).max():
        return None
    kind, at = ("peak", values.argmax()) if above >= below else ("trough", values.argmin())
    return Turn(kind, years[at], float(values[at]))
