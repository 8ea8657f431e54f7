"""A table with a value for every combination of its variables, as offices publish them."""

from collections.abc import Sequence
from dataclasses import dataclass

from scbproj.model.axes import Array


@dataclass(frozen=True, eq=False)
class Variable:
    name: str
    codes: Sequence[str]
    labels: Sequence[str]
    total: str | bool = False
    """`True` if a reader may sum over it, or the label of the value that is the total."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Cube:
    """`values` has an axis for each variable, and then one for the years. NaN is missing."""

    contents: str
    title: str
    unit: str
    notes: Sequence[str]
    variables: Sequence[Variable]
    years: range
    values: Array
