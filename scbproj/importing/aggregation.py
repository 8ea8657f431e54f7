"""Which of a variable's labels to take, or to sum, so that nobody is counted twice."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scbproj.formats.labels import fold
from scbproj.importing import vocabulary
from scbproj.importing.accounts import Account, Fate
from scbproj.importing.ages import ALL_AGES, Ages, finest_cover
from scbproj.importing.measures import is_share
from scbproj.importing.questions import asking
from scbproj.importing.subtotals import subtotals
from scbproj.importing.table import Table, Variable, listed, refusal
from scbproj.importing.word_lists import is_listed
from scbproj.model.axes import FOREIGN, MEN, NATIVE, WOMEN, Array
from scbproj.model.history import Span, unbroken
from scbproj.problems import Problem, note, warning

_SEX_CODES = {"1": MEN, "2": WOMEN}
_OLDEST_REMAINDER = 90
"""Those above this age are so few that any other gap in a table would swamp them."""
_NEAR = 0.05
"""Rounding and noise in the small cells of a table stay below this share of its sum."""
_MARITAL_STATUSES = 4
_BIRTH_GROUPS_ABROAD = 4


@dataclass(frozen=True)
class Aggregation:
    """From a variable's labels to an axis of the history."""

    parts: tuple[tuple[int, ...], ...]
    """For each place on the new axis, the labels that are summed. None at all gives NaN."""
    total: tuple[int, ...] = ()
    """The labels that together should equal the parts."""
    remainder: int | None = None
    """The place of a part that is worked out as the total less the others."""
    others: Fate = "total"
    """What the labels are that are in no part."""

    def applied(self, cube: Array, axis: int) -> Array:
        missing = np.full_like(cube.take(0, axis), np.nan)
        sums = [cube.take(part, axis).sum(axis) if part else missing for part in self.parts]
        if self.remainder is not None:
            given = cube.take([at for part in self.parts for at in part], axis).sum(axis)
            sums[self.remainder] = (cube.take(self.total[0], axis) - given).clip(0)
        return np.stack(sums, axis)

    def accounted(self, cube: Array, axis: int, account: Account) -> Array:
        """As `applied`, and enters in the account what does not reach the result."""
        result = self.applied(cube, axis)
        account.enter(self.others, np.delete(cube, [at for p in self.parts for at in p], axis))
        for part in (part for part in self.parts if len(part) > 1):
            values = cube.take(part, axis)
            lacks_one = np.isnan(values).any(axis, keepdims=True)
            account.enter("not_imported", values * lacks_one)
        if self.remainder is not None:
            account.enter(self.others, -result.take(self.remainder, axis))
        return result


UNSPLIT = Aggregation(((0,),))
"""For a variable that the table does not have."""


def _totals_of(variable: Variable) -> tuple[int, ...]:
    return tuple(at for at, label in enumerate(variable.labels) if label in variable.totals)


def _parts_of(variable: Variable) -> list[int]:
    return [at for at, label in enumerate(variable.labels) if label not in variable.totals]


def _two_or_total(
    pair: Sequence[list[int]], total: tuple[int, ...], present: Collection[int]
) -> Aggregation:
    """Both parts if both have values, and otherwise the total if it has."""
    complete = all(any(at in present for at in part) for part in pair)
    if total and (not any(pair) or (total[0] in present and not complete)):
        return Aggregation((total,), others="copy")
    return Aggregation(tuple(map(tuple, pair)), total)


def by_sex(table: Table, variable: Variable, present: Collection[int]) -> Aggregation:
    pair: list[list[int]] = [[], []]
    if not any(variable.labels):
        return UNSPLIT
    for at in _parts_of(variable):
        label = variable.labels[at]
        sex = _SEX_CODES.get(label, vocabulary.read_sex(label))
        if sex is None:
            question = asking("label", label) if label else {"advice": ""}
            raise refusal("not_sex", table.place_of(variable, at), found=label[:40], **question)
        pair[sex].append(at)
    return _two_or_total(pair, _totals_of(variable)[:1], present)


def by_origin(
    table: Table, variable: Variable, filled_cells: Array, adds: bool, problems: list[Problem]
) -> Aggregation:
    """Where no label is for all the foreign-born, they are the sum of the other labels.

    `filled_cells` is the number of values that each label has.
    """
    if not any(variable.labels):
        return UNSPLIT
    origins = {at: _origin(table, variable.labels[at]) for at in _parts_of(variable)}
    native, foreign, other = (
        [at for at, origin in origins.items() if origin == wanted]
        for wanted in (NATIVE, FOREIGN, None)
    )
    total = _totals_of(variable)[:1]
    is_summed = not foreign and native and adds
    if other and not (is_summed and (total or has_scb_birth_groups(variable))):
        values = {"name": variable.name, "labels": listed([variable.labels[at] for at in other])}
        if not (foreign or is_summed or total):
            raise refusal("not_origin", table.place_of(variable, other[0]), **values)
        if is_summed:
            problems.append(warning("import.origins_summed", table.place, **values))
        elif adds and not (native and foreign):
            problems.append(warning("import.origins_unread", table.place, **values))
        elif not total:
            problems.append(warning("import.origins_unused", table.place, **values))
    if (native or foreign) and is_listed("names.citizenship", variable.name):
        problems.append(warning("import.citizenship", table.place))
    has_only_foreign = adds and total and foreign and not (native or other)
    if has_only_foreign and filled_cells[foreign[0]] == filled_cells[total[0]]:
        return Aggregation(((), (foreign[0],)), total, remainder=0)
    present = np.flatnonzero(filled_cells).tolist()
    return _two_or_total([native[:1], other if is_summed else foreign], total, present)


def _origin(table: Table, label: str) -> int | None:
    """Those born in Sweden are not the natives of another office's table."""
    is_abroad = table.office.name and not table.office.is_swedish
    is_sweden = vocabulary.is_label("sweden", label)
    return None if is_abroad and is_sweden else vocabulary.read_origin(label)


def has_scb_birth_groups(variable: Variable) -> bool:
    """The groups of SCB's national projection, which together are all the foreign-born."""
    groups = [label for label in variable.labels if vocabulary.is_label("birth_group", label)]
    return len(groups) == _BIRTH_GROUPS_ABROAD


def by_age(ages: Ages, present: Collection[int]) -> tuple[Aggregation, tuple[Span, ...]]:
    """The groups with their spans, and last those of unknown age."""
    known = ages.spans_with(present)
    chosen = {known[at]: at for at in finest_cover(known, present)}
    if not chosen:
        return Aggregation(((0,), ())), (ALL_AGES,)
    spans = tuple(unbroken(chosen))
    parts = [(chosen[span],) if span in chosen else () for span in spans]
    if ALL_AGES in chosen:
        return Aggregation((*parts, ())), spans
    total = tuple(at for at, span in known.items() if span == ALL_AGES)[:1]
    unknown = (ages.unknown,) if ages.unknown is not None and ages.unknown in present else ()
    return Aggregation((*parts, unknown), total), spans


def with_remaining_ages(
    by_age: Aggregation, spans: Sequence[Span]
) -> tuple[Aggregation, tuple[Span, ...]] | None:
    """The groups, and the rest of the total, if they lack only the youngest or only the oldest."""
    *parts, unknown = by_age.parts
    first, last = spans[0][0], spans[-1][1]
    if not (by_age.total and all(parts)):
        return None
    if first > 0 and last is None:
        return replace(by_age, parts=((), *parts, unknown), remainder=0), ((0, first - 1), *spans)
    if first == 0 and last is not None and last < _OLDEST_REMAINDER:
        whole = replace(by_age, parts=(*parts, (), unknown), remainder=len(parts))
        return whole, (*spans, (last + 1, None))
    return None


def _remark_on_total(table: Table, variable: Variable, values: Array, adds: bool) -> Problem:
    """A warning if the other labels speak against the total: `Total houses` may be just a part."""
    at = _totals_of(variable)[0]
    label, total, parts = variable.labels[at], values[at].sum(), values[_parts_of(variable)].sum()
    may_be_part = vocabulary.is_subtotal(label) and abs(parts - total) > _NEAR * total
    is_exceeded = variable.role == "marital_status" and parts - total > _NEAR * total
    if adds and total and (may_be_part or is_exceeded):
        found = {"label": label, "total": total, "parts": parts, **asking("label", label)}
        return warning("import.doubtful_total", table.place, **found)
    return note("import.summed", table.place, name=variable.key, labels=listed(variable.labels))


def by_other(
    table: Table,
    variable: Variable,
    values: Array,
    *,
    adds: bool,
    is_chosen: bool,
    problems: list[Problem],
) -> Aggregation:
    """A variable that a history does not have: its total, or a sum that is known to be one.

    `values` is `[label, cell]`.
    """
    totals, parts = _totals_of(variable), _parts_of(variable)
    found = {"name": variable.key, "labels": listed(variable.labels)}
    if totals and all(np.array_equal(values[at], values[totals[0]]) for at in totals):
        if parts:
            problems.append(_remark_on_total(table, variable, values, adds))
        return Aggregation((totals[:1],), others="copy")
    is_marital = variable.role == "marital_status"
    can_add = adds and not (
        totals or any(map(is_share, variable.labels)) or is_listed("names.variant", variable.name)
    )
    if len(variable.labels) > 1 and not (can_add and (is_marital or is_chosen)):
        can_sum = can_add and not subtotals(values)
        question = asking("only", variable.key, variable.labels, can_sum=can_sum)
        raise refusal("unknown_variable", table.place, **found, **question)
    if is_marital and len({fold(label) for label in variable.labels}) < _MARITAL_STATUSES:
        problems.append(warning("import.some_statuses", table.place, **found))
        return Aggregation((tuple(parts),))
    if not is_marital and (sums := subtotals(values)):
        labels = listed([variable.labels[at] for at in sorted(sums)])
        problems.append(warning("import.subtotals", table.place, name=variable.key, labels=labels))
        parts = [at for at in parts if at not in sums]
    found["labels"] = listed([variable.labels[at] for at in parts])
    problems.append(note("import.summed", table.place, **found))
    return Aggregation((tuple(parts),))
