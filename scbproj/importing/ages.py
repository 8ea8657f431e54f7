"""Age labels into groups that count each person once."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

from scbproj.importing import vocabulary as known
from scbproj.importing.table import Table, Variable, refusal
from scbproj.model.axes import OPEN_AGES
from scbproj.model.history import Span
from scbproj.problems import Problem, note, warning

ALL_AGES: Span = (0, None)
_END = 200
_EUROSTAT_OPEN = "openendedageclass"
_SURELY_OPEN = 85
_YOUNGEST_MOTHERS = range(10, 20)
_OLDEST_MOTHERS = range(40, 60)


@dataclass(frozen=True)
class Ages:
    """What each label of an age variable means, by its position."""

    spans: dict[int, Span]
    unknown: int | None


def read_age_labels(
    table: Table, variable: Variable, of_mothers: bool, problems: list[Problem]
) -> Ages:
    spans: dict[int, Span] = {}
    unknown, above = [], []
    for position, label in enumerate(variable.labels):
        if span := ALL_AGES if known.is_total(label) else known.read_span(label):
            spans[position] = span
        elif known.is_unknown(label):
            unknown.append(position)
        elif spans and known.matches(_EUROSTAT_OPEN, label):
            above.append(position)
        else:
            raise refusal("not_age", table.place_of(variable, position), found=label[:40])
    spans = _groups_from_starts(spans)
    if above:
        spans[above[0]] = (max(last or 0 for _, last in spans.values()) + 1, None)
    if of_mothers:
        spans = {position: _of_mothers(span) for position, span in spans.items()}
    else:
        spans = _top_opened(spans, table, variable, problems)
    return Ages(spans, unknown[0] if unknown else None)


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
    spans: dict[int, Span], table: Table, variable: Variable, problems: list[Problem]
) -> dict[int, Span]:
    """Where ages are bare numbers, as in our own CSV files, the highest is the open class."""
    ages = {at: span for at, span in spans.items() if span != ALL_AGES}
    if not ages or not all(variable.labels[at].replace(".", "").isdigit() for at in ages):
        return spans
    top = max(ages, key=lambda at: ages[at][0])
    age = ages[top][0]
    if age < OPEN_AGES.start:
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
        (covered, held, count), chosen = max(
            (found for end, found in best.items() if end <= first), key=lambda found: found[0]
        )
        is_held = at in present
        score = (covered + (stop - first) * is_held, held + is_held, count + 1)
        if stop not in best or score > best[stop][0]:
            best[stop] = (score, [*chosen, at])
    return max(best.values(), key=lambda found: found[0])[1]


def width(spans: Sequence[Span]) -> int:
    """The usual number of ages in a group."""
    widths = sorted(_stop(span) - span[0] for span in spans)
    return widths[(len(widths) - 1) // 2]


def _stop(span: Span) -> int:
    return _END if span[1] is None else span[1] + 1
