"""Age labels into groups that count each person once."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from scbproj.importing import vocabulary
from scbproj.importing.measure_checks import OF_MOTHERS
from scbproj.importing.questions import asking
from scbproj.importing.table import Table, Variable, refusal
from scbproj.model.axes import OPEN_AGES, Array
from scbproj.model.history import STOCKS, Span
from scbproj.problems import Problem, note, warning

ALL_AGES: Span = (0, None)
_END = 200
_SURELY_OPEN = 85
_NO_AGES_LEFT_OUT = 105
"""A population whose single ages reach this high has everybody."""
_YOUNGEST_MOTHERS = range(10, 20)
_OLDEST_MOTHERS = range(40, 60)


@dataclass(frozen=True)
class Ages:
    """What each label of an age variable means, by its position."""

    spans: dict[int, Span]
    unknown: int | None = None
    open_class: int | None = None
    """Eurostat's label for all ages above the highest that has a value."""

    def spans_with(self, present: Collection[int]) -> dict[int, Span]:
        """The spans in a year in which these labels have values."""
        lasts = [last for at, (_, last) in self.spans.items() if at in present and last is not None]
        if self.open_class is None or self.open_class not in present or not lasts:
            return self.spans
        return self.spans | {self.open_class: (max(lasts) + 1, None)}


def read_age_labels(
    table: Table, variable: Variable, measure: str, problems: list[Problem]
) -> Ages:
    spans: dict[int, Span] = {}
    unknown = open_class = None
    unread = []
    for position, label in enumerate(variable.labels):
        if span := ALL_AGES if label in variable.totals else vocabulary.read_span(label):
            spans[position] = span
        elif vocabulary.is_unknown(label):
            unknown = position if unknown is None else unknown
        elif vocabulary.is_label("open_age", label):
            open_class = position
        else:
            unread.append(position)
    for position in unread:
        label = variable.labels[position]
        if unread[1:] or not (span := _open_class_after(label, spans.values())):
            question = asking("label", label)
            raise refusal(
                "not_age", table.place_of(variable, position), found=label[:40], **question
            )
        spans[position] = span
        problems.append(note("import.open_age", table.place, age=span[0]))
    spans = _groups_from_starts(_with_youngest_class(spans, variable))
    if measure in OF_MOTHERS:
        spans = {position: _of_mothers(span) for position, span in spans.items()}
    elif open_class is None:
        spans = _top_opened(spans, table, variable, measure in STOCKS, problems)
    return Ages(spans, unknown, open_class)


def _open_class_after(label: str, spans: Collection[Span]) -> Span | None:
    """The open class, if an unread label names the age that follows all the other groups."""
    stops = [_stop(span) for span in spans if span != ALL_AGES]
    age = max(stops, default=0)
    return (age, None) if age in OPEN_AGES and re.findall(r"\d+", label) == [str(age)] else None


def with_common_open_class(values: Array, ages: Ages) -> Array:
    """One year's values, with age last. Where regions' open classes differ, the lowest holds."""
    closed = [at for at, (_, last) in ages.spans.items() if last is not None]
    if ages.open_class is None or not closed:
        return values
    lasts = np.array([ages.spans[at][1] for at in closed])
    highest = np.where(np.isnan(values[..., closed]), -1, lasts).max(axis=-1)
    highest = highest[~np.isnan(values[..., ages.open_class]) & (highest >= 0)]
    above = [at for at, last in zip(closed, lasts, strict=True) if last > highest.min(initial=_END)]
    singles = [at for at in above if ages.spans[at][0] == ages.spans[at][1]]
    result = values.copy()
    result[..., ages.open_class] += np.nansum(values[..., singles], axis=-1)
    result[..., above] = np.nan
    return result


def without_empty_open_class(values: Array, ages: Ages) -> Array:
    """One year's values, with age last, where the open class differs between the years.

    A table then has `100+` beside `100`, `101` and `102+`, with 0 in those that a year lacks.
    """
    result = values.copy()
    for at, (first, last) in ages.spans.items():
        if last is None and first > 0 and np.nansum(values[..., at]):
            within = [own for own, span in ages.spans.items() if span[0] >= first and own != at]
            if not np.nan_to_num(values[..., within]).any():
                result[..., within] = np.nan
    return result


def _with_youngest_class(spans: dict[int, Span], variable: Variable) -> dict[int, Span]:
    """`12-` is 12 and younger where it comes before 13, as in the Human Fertility Database."""
    ages = {at: span for at, span in spans.items() if span != ALL_AGES}
    youngest = min(ages, key=lambda at: ages[at][0], default=None)
    if youngest is None or not variable.labels[youngest].endswith("-"):
        return spans
    age = ages[youngest][0]
    is_followed = (age + 1, age + 1) in ages.values() and (age, age) not in ages.values()
    return spans | {youngest: (0, age)} if is_followed else spans


def _groups_from_starts(spans: dict[int, Span]) -> dict[int, Span]:
    """The ages 0, 1, 5, 10 … are where groups start."""
    starts = sorted(first for first, last in spans.values() if first == last)
    regular = [start for start in starts if start != 1]
    are_starts = len(regular) > 2 and all(b - a == 5 and a % 5 == 0 for a, b in pairwise(regular))
    if not are_starts or any(last not in (first, None) for first, last in spans.values()):
        return spans
    lasts = dict(zip(starts, [*(start - 1 for start in starts[1:]), starts[-1] + 4], strict=True))
    return {
        at: span if span[1] is None else (span[0], lasts[span[0]]) for at, span in spans.items()
    }


def _of_mothers(span: Span) -> Span:
    """`-14` and `49+` hold a handful of births, nearly all of them at the age that is named."""
    first, last = span
    if first == 0 and last is not None and last in _YOUNGEST_MOTHERS:
        return (15, last) if last == _YOUNGEST_MOTHERS[-1] else (last, last)
    if last is None and first in _OLDEST_MOTHERS:
        return first, max(first, 49)
    return span


def _top_opened(
    spans: dict[int, Span],
    table: Table,
    variable: Variable,
    is_population: bool,
    problems: list[Problem],
) -> dict[int, Span]:
    """Where ages are bare numbers, as in our own CSV files, the highest is the open class."""
    ages = {at: span for at, span in spans.items() if span != ALL_AGES}
    if not ages or any(last is None for _, last in ages.values()):
        return spans
    top = max(ages, key=lambda at: ages[at][0])
    age = ages[top][0]
    are_bare = all(variable.labels[at].replace(".", "").isdigit() for at in ages)
    if age < OPEN_AGES.start or not (are_bare or (is_population and age >= _NO_AGES_LEFT_OUT)):
        return spans
    remark = note if age >= _SURELY_OPEN else warning
    problems.append(remark("import.open_age", table.place, age=age))
    return spans | {top: (age, None)}


def finest_cover(spans: dict[int, Span], present: Collection[int]) -> list[int]:
    """The groups, none overlapping, that cover most ages with values, in the most detail.

    The total is used only where no other group has values.
    """
    parts = {at: span for at, span in spans.items() if span != ALL_AGES}
    if not any(at in present for at in parts):
        return [at for at in spans if at not in parts][:1] or list(parts)[:1]
    best: dict[int, tuple[tuple[int, int, int], list[int]]] = {0: ((0, 0, 0), [])}
    for at, (first, last) in sorted(parts.items(), key=lambda item: _stop(item[1])):
        stop = _stop((first, last))
        (covered, with_values, count), chosen = max(
            (found for end, found in best.items() if end <= first), key=lambda found: found[0]
        )
        has_values = at in present
        score = (covered + (stop - first) * has_values, with_values + has_values, count + 1)
        if stop not in best or score > best[stop][0]:
            best[stop] = (score, [*chosen, at])
    return max(best.values(), key=lambda found: found[0])[1]


def holds(outer: Span, inner: Span) -> bool:
    return outer[0] <= inner[0] and _stop(inner) <= _stop(outer)


def overlap(one: Span, other: Span) -> int:
    """The number of ages that two groups have in common."""
    return max(0, min(_stop(one), _stop(other)) - max(one[0], other[0]))


def width(spans: Sequence[Span]) -> int:
    """The usual number of ages in a group."""
    widths = sorted(_stop(span) - span[0] for span in spans)
    return widths[(len(widths) - 1) // 2]


def _stop(span: Span) -> int:
    return _END if span[1] is None else span[1] + 1
