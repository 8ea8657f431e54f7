"""Which of a variable's labels to take, or to sum, so that nobody is counted twice."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from scbproj.formats.labels import fold
from scbproj.importing import vocabulary as known
from scbproj.importing.ages import ALL_AGES, Ages, finest_cover
from scbproj.importing.questions import asking
from scbproj.importing.table import Table, Variable, refusal
from scbproj.importing.variables import listed
from scbproj.model.axes import FOREIGN, MEN, NATIVE, WOMEN, Array
from scbproj.model.history import Span, unbroken
from scbproj.problems import Problem, note, warning

_SEX_CODES = {"1": MEN, "2": WOMEN}
_MARITAL_STATUSES = 4


@dataclass(frozen=True)
class Aggregation:
    parts: tuple[tuple[int, ...], ...]
    """For each place on the new axis, the labels that are summed. None at all gives NaN."""
    total: int | None = None
    """The label that the parts should sum to."""

    def applied(self, cube: Array, axis: int) -> Array:
        missing = np.full_like(cube.take(0, axis), np.nan)
        sums = [cube.take(part, axis).sum(axis) if part else missing for part in self.parts]
        return np.stack(sums, axis)


UNSPLIT = Aggregation(((0,),))
"""For a variable that the table does not have."""


def total_of(variable: Variable) -> int | None:
    return next((at for at, label in enumerate(variable.labels) if known.is_total(label)), None)


def _parts_of(variable: Variable) -> list[int]:
    return [at for at, label in enumerate(variable.labels) if not known.is_total(label)]


def _two_or_total(
    pair: Sequence[list[int]], total: int | None, present: Collection[int]
) -> Aggregation:
    """Both parts if both have values, and otherwise the total if it has."""
    complete = all(any(at in present for at in part) for part in pair)
    if total is not None and (not any(pair) or (total in present and not complete)):
        return Aggregation(((total,),))
    return Aggregation(tuple(map(tuple, pair)), total)


def by_sex(table: Table, variable: Variable, present: Collection[int]) -> Aggregation:
    pair: list[list[int]] = [[], []]
    if not any(variable.labels):
        return UNSPLIT
    for at in _parts_of(variable):
        label = variable.labels[at]
        sex = _SEX_CODES.get(label, known.read_sex(label))
        if sex is None:
            raise refusal("not_sex", table.place_of(variable, at), found=label[:40])
        pair[sex].append(at)
    return _two_or_total(pair, total_of(variable), present)


def by_origin(
    table: Table, variable: Variable, present: Collection[int], adds: bool, problems: list[Problem]
) -> Aggregation:
    """Where no label is for all the foreign-born, they are the sum of the other labels."""
    if not any(variable.labels):
        return UNSPLIT
    origins = {at: known.read_origin(variable.labels[at]) for at in _parts_of(variable)}
    native, foreign, other = (
        [at for at, origin in origins.items() if origin == wanted]
        for wanted in (NATIVE, FOREIGN, None)
    )
    total = total_of(variable)
    is_summed = not foreign and native and adds
    if other and total is None:
        values = {"name": variable.name, "labels": listed([variable.labels[at] for at in other])}
        if not (foreign or is_summed):
            raise refusal("not_origin", table.place_of(variable, other[0]), **values)
        code = "origins_summed" if is_summed else "origins_unused"
        problems.append(warning(f"import.{code}", table.place, **values))
    if native and known.matches("medborgarskap|citizenship", variable.name):
        problems.append(warning("import.citizenship", table.place))
    foreign = other if is_summed else foreign
    return _two_or_total([native, foreign], total, present)


def by_age(ages: Ages, present: Collection[int]) -> tuple[Aggregation, tuple[Span, ...]]:
    """The groups with their spans, and last those of unknown age."""
    chosen = {ages.spans[at]: at for at in finest_cover(ages.spans, present)}
    if not chosen:
        return Aggregation(((0,), ())), (ALL_AGES,)
    spans = tuple(unbroken(chosen))
    parts = [(chosen[span],) if span in chosen else () for span in spans]
    if ALL_AGES in chosen:
        return Aggregation((*parts, ())), spans
    total = next((at for at, span in ages.spans.items() if span == ALL_AGES), None)
    return Aggregation((*parts, () if ages.unknown is None else (ages.unknown,)), total), spans


def by_other(
    table: Table, variable: Variable, adds: bool, is_chosen: bool, problems: list[Problem]
) -> Aggregation:
    """A variable that a history does not have: its total, or a sum that is known to be one."""
    total, parts = total_of(variable), _parts_of(variable)
    values = {"name": variable.name, "labels": listed(variable.labels)}
    if total is not None:
        problems += [note("import.summed", table.place, **values)] * bool(parts)
        return Aggregation(((total,),))
    is_marital = variable.role == "marital_status"
    if len(parts) > 1 and not (adds and (is_marital or is_chosen)):
        raise refusal(
            "unknown_variable",
            table.place,
            **values,
            **asking("only", variable.name, variable.labels, can_sum=adds),
        )
    if is_marital and len({fold(label) for label in variable.labels}) < _MARITAL_STATUSES:
        problems.append(warning("import.some_statuses", table.place, **values))
    else:
        problems.append(note("import.summed", table.place, **values))
    return Aggregation((tuple(parts),))
