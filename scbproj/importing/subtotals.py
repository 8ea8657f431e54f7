"""Which labels are totals, by their words and by their figures.

The functions take `values[label, cell]`, where a cell is one year, age, sex and so on.
"""

import numpy as np

from scbproj.importing import vocabulary
from scbproj.importing.table import Variable
from scbproj.model.axes import Array

_ROUNDING = 1e-6
_NEAR = 0.005
_MANY_CELLS = 20
_DIGITS_FOR_TOTAL = 1.5
_DIGITS_AMONG_PEERS = 3
_DIGITS_FOR_SUBTOTAL = 6
"""So many digits must agree before a sum is taken for more than chance."""


def by_label(cube: Array, axis: int) -> Array:
    return np.nan_to_num(np.moveaxis(cube, axis, 0).reshape(cube.shape[axis], -1))


def sum_of_the_others(values: Array, tolerance: float = 0.001) -> int | None:
    """The label that is the sum of all the others. Over many cells, it need only be near."""
    sums = values.sum(axis=1)
    largest = int(np.argmax(sums))
    total = values[largest]
    gap = np.abs(2 * total - values.sum(axis=0)).sum()
    allowed = tolerance if np.count_nonzero(total) >= _MANY_CELLS else _ROUNDING
    can_tell = np.count_nonzero(sums) > 2 and _digits(total) >= _DIGITS_FOR_TOTAL
    return largest if can_tell and gap <= allowed * sums[largest] else None


def total_labels(variable: Variable, values: Array, adds: bool) -> list[str]:
    """The labels that are totals: by a word that can mean nothing else, or by their figures.

    A place may be called `Alla helgon` or `Alle`, so among names that we do not know, a label that
    only starts like a total must be the sum of the others.
    """
    labels = variable.labels
    named = [label for label in labels if vocabulary.is_total(label)]
    if not adds or len(labels) == 1:
        return named
    if variable.role in (None, "other"):
        certain = [
            label
            for label in named
            if not vocabulary.may_be_name(label) and _is_largest(values, labels.index(label))
        ]
        largest = int(np.argmax(values.sum(axis=1)))
        is_sum = abs(2 * values[largest].sum() - values.sum()) <= _NEAR * values[largest].sum()
        named = certain or [label for label in named if label == labels[largest] and is_sum]
    total = None if named else sum_of_the_others(values)
    is_unread = total is not None and not _is_read(variable, labels[total])
    return [labels[total]] if total is not None and is_unread else named


def _is_largest(values: Array, label: int) -> bool:
    """Whether a label's sum is the largest, over the cells where it has values."""
    sums = values[:, values[label] != 0].sum(axis=1)
    return bool(np.abs(sums).max() <= (1 + _NEAR) * abs(sums[label]) or values.min() < 0)


def _is_read(variable: Variable, label: str) -> bool:
    match variable.role:
        case "sex":
            return vocabulary.read_sex(label) is not None
        case "origin":
            return vocabulary.read_origin(label) is not None
        case "age":
            return vocabulary.read_span(label) is not None
    return vocabulary.is_label("marital_status", label)


def subtotals(values: Array, are_peers: bool = False) -> set[int]:
    """The labels that are the sum of those right after them, or right before them.

    Among labels that look like peers, a sum must agree in many digits to be more than chance.
    """
    if are_peers:
        return {at for at in subtotals(values) if _digits(values[at]) >= _DIGITS_AMONG_PEERS}
    if (total := sum_of_the_others(values)) is not None:
        return {total}
    used = np.flatnonzero(values.any(axis=1)).tolist()
    return _sums_of_runs(values, used[::-1]) or _sums_of_runs(values, used)


def _sums_of_runs(values: Array, order: list[int]) -> set[int]:
    """A label that sums those just before it in `order` takes their place in the next sums."""
    sums = values.sum(axis=1).tolist()
    top_level: list[int] = []
    parts: dict[int, int] = {}
    for label in order:
        count, reached = 0, 0.0
        while count < len(top_level) and reached < sums[label] * (1 - _ROUNDING):
            count += 1
            reached += sums[top_level[-count]]
        allowed = _ROUNDING * abs(sums[label])
        if count and abs(reached - sums[label]) <= allowed:
            gap = np.abs(values[top_level[-count:]].sum(axis=0) - values[label]).sum()
            if gap <= allowed:
                parts[label] = count
                del top_level[-count:]
        top_level.append(label)
    if all(count == 1 for count in parts.values()):
        return set()
    has_grand_total = len(top_level) == 1 and _digits(values[top_level[0]]) >= _DIGITS_FOR_TOTAL
    if has_grand_total:
        return set(parts)
    return {label for label in parts if _digits(values[label]) >= _DIGITS_FOR_SUBTOTAL}


def _digits(values: Array) -> float:
    return float(np.log10(np.abs(values) + 1).sum())
