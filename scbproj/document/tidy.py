"""Results as tidy tables: one row a value, in columns that are plain arrays."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scbproj.model.axes import SEXES, Array, origin_names, ratio
from scbproj.model.outcome import Outcome


@dataclass(frozen=True, eq=False)
class Coded:
    """A column of a few labels that are repeated: row `i` holds `labels[codes[i]]`."""

    labels: Sequence[str] | Sequence[int]
    codes: NDArray[np.integer[Any]]

    def __len__(self) -> int:
        return len(self.codes)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        is_text = any(isinstance(label, str) for label in self.labels)
        labels = np.array(self.labels, dtype=dtype or (object if is_text else np.int64))
        return labels.take(self.codes)


Tidy = Mapping[str, NDArray[Any] | Coded]
"""Columns of one length, by their English names. `np.asarray` gives any of them as an array."""

Labels = Sequence[str] | Sequence[int]


def long_table(values: Array | Mapping[str, Array], **axes: Labels) -> Tidy:
    """An array as a column for each axis, in order, and the column `value`.

    Several arrays of one shape may be given, by the names of their columns.
    """
    shape = tuple(len(labels) for labels in axes.values())
    named = values if isinstance(values, Mapping) else {"value": values}
    if any(array.shape != shape for array in named.values()):
        raise ValueError(f"the values do not fit labels of shape {shape}")
    columns: dict[str, NDArray[Any] | Coded] = {}
    for axis, (name, labels) in enumerate(axes.items()):
        codes = np.arange(len(labels), dtype=np.min_scalar_type(len(labels)))
        repeated = np.tile(np.repeat(codes, prod(shape[axis + 1 :])), prod(shape[:axis]))
        columns[name] = Coded(labels, repeated)
    return columns | {name: array.ravel() for name, array in named.items()}


def persons_table(counts: Array, years: Sequence[int], **leading: Labels) -> Tidy:
    """`(year, *leading, origin, sex, age)` as the columns `*leading, year, age, sex, origin`."""
    return _by_age(counts, years, range(counts.shape[-1]), leading)


def outcome_tables(outcome: Outcome, **leading: Labels) -> Iterator[tuple[str, Tidy]]:
    """The population and each flow that is present, by name, made one at a time.

    `leading` names the outcome's leading axes, such as `region=codes`.
    """
    for name, counts in outcome.arrays().items():
        if name == "births":
            yield name, _births_table(outcome, leading)
        elif name != "newborns":
            years = outcome.population_years if name == "population" else outcome.years
            yield name, persons_table(counts, years, **leading)


def _births_table(outcome: Outcome, leading: Mapping[str, Labels]) -> Tidy:
    """By the mother's age and origin and the child's sex, as offices publish them."""
    by_sex = outcome.newborns.sum(axis=-3, keepdims=True)
    shares = ratio(by_sex, by_sex.sum(axis=-2, keepdims=True), otherwise=0.0)
    bearing = [*np.flatnonzero(outcome.births.any(axis=tuple(range(by_sex.ndim - 1)))), 15, 49]
    ages = range(min(bearing), max(bearing) + 1)
    births = outcome.births[..., ages.start : ages.stop] * shares
    return _by_age(births, outcome.years, ages, leading)


def _by_age(
    counts: Array, years: Sequence[int], ages: range, leading: Mapping[str, Labels]
) -> Tidy:
    ordered = np.moveaxis(counts, (0, -1, -2, -3), (-4, -3, -2, -1))
    origins = origin_names(counts.shape[-3])
    return long_table(ordered, **leading, year=years, age=ages, sex=SEXES, origin=origins)
