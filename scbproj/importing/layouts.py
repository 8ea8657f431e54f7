"""Which labels of origin, sex and age a year's values are taken from, and whether they add up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scbproj.importing import aggregation
from scbproj.importing.ages import Ages, holds, overlap
from scbproj.importing.aggregation import UNSPLIT, Aggregation
from scbproj.importing.measure_checks import OF_MOTHERS
from scbproj.importing.questions import asking
from scbproj.importing.table import Table, Variable, refusal
from scbproj.importing.totals import TotalsCheck
from scbproj.importing.vocabulary import Time
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import Array, Mask
from scbproj.model.history import Span
from scbproj.problems import Problem, note, warning

ORIGIN, SEX, AGE = 2, 3, 4
"""The axes of a cube, after year and region."""

Splits = Mapping[int, Variable | None]
"""The table's variable for each of those axes."""


@dataclass(frozen=True)
class Layout:
    """What the years of one series have in common."""

    period: int
    month: int
    by_origin: Aggregation
    by_sex: Aggregation
    by_age: Aggregation
    spans: tuple[Span, ...]
    other_ages: tuple[tuple[int, Span], ...]
    """The labels of the age groups that have values and are not used, with their ages."""

    @property
    def steps(self) -> dict[int, Aggregation]:
        return {ORIGIN: self.by_origin, SEX: self.by_sex, AGE: self.by_age}

    @property
    def totals(self) -> dict[int, Aggregation]:
        """The steps that take the table's own total, on the axes that have one."""
        return {at: Aggregation((step.total,)) for at, step in self.steps.items() if step.total}


def aggregated(cube: Array, steps: Mapping[int, Aggregation]) -> Array:
    """The cube after each axis's step."""
    for axis, step in steps.items():
        cube = step.applied(cube, axis)
    return cube


def layout_of(
    table: Table,
    splits: Splits,
    ages: Ages,
    time: Time,
    has_value: Mask,
    adds: bool,
    problems: list[Problem],
) -> Layout:
    """One year's layout. `has_value` is `(region, origin, sex, age)`."""
    origin_cells = has_value.sum(axis=(0, 2, 3))
    sexes = set(np.flatnonzero(has_value.any(axis=(0, 1, 3))).tolist())
    groups = set(np.flatnonzero(has_value.any(axis=(0, 1, 2))).tolist())
    by_origin = by_sex = UNSPLIT
    if origin := splits[ORIGIN]:
        by_origin = aggregation.by_origin(table, origin, origin_cells, adds, problems)
    if sex := splits[SEX]:
        by_sex = aggregation.by_sex(table, sex, sexes)
    by_age, spans = aggregation.by_age(ages, groups)
    unused = groups.difference(*by_age.parts, by_age.total)
    others = tuple((at, span) for at, span in ages.spans.items() if at in unused)
    return Layout(time.period, time.month, by_origin, by_sex, by_age, spans, others)


@dataclass(frozen=True)
class TableCounts:
    """A table's persons as `cube[year, region, origin, sex, age]`, with all its labels."""

    cube: Array
    years: Sequence[int]
    regions: Sequence[str]
    splits: Splits
    check: TotalsCheck
    has_publisher: bool
    """An office that we know made the table, so its total is no slip of the hand."""

    def confirmed(self, layout: Layout, problems: list[Problem]) -> Layout:
        """Compare the layout's parts with the totals, and add the ages that must be lacking."""
        found = self._against_totals(layout)
        if self.check.measure not in OF_MOTHERS:  # their youngest and oldest groups are open
            whole = aggregation.with_remaining_ages(layout.by_age, layout.spans)
            if whole and any(problem.severity != "note" for problem in found):
                layout = replace(layout, by_age=whole[0], spans=whole[1])
                ages = AgeGroup(*layout.spans[layout.by_age.remainder or 0]).span
                remark = note if self.has_publisher else warning
                problems.append(remark("import.remaining_ages", self.check.place, ages=ages))
                found = self._against_totals(layout)
            elif layout.spans[0][0] > 0 and layout.spans[-1][1] is not None:
                # Ages such as 6–15 are plainly a selection, so the total has others too.
                selection = replace(self, check=replace(self.check, may_differ=True))
                found = selection._against_totals(layout)
            found += self._against_other_ages(layout)
        order = ("error", "warning", "note")
        problems += sorted(found, key=lambda problem: order.index(problem.severity))[:1]
        return layout

    def _compared(self, parts: Array, totals: Array, axis: int, label: int) -> list[Problem]:
        variable = self.splits[axis]
        assert variable
        return self.check.problems(parts, totals, self.years, self.regions, variable.labels[label])

    def _against_totals(self, layout: Layout) -> list[Problem]:
        """The grand total, and the total of each variable."""
        if not (stated := layout.totals):
            return []
        parts = aggregated(self.cube, layout.steps)
        parts = parts if layout.by_age.parts[-1] else parts[..., :-1]  # those of unknown age
        found = []
        for steps in (stated, *({axis: step} for axis, step in stated.items())):
            totals = aggregated(self.cube, layout.steps | steps)[..., : parts.shape[-1]]
            axis = max(steps)
            found += self._compared(parts, totals, axis, layout.steps[axis].total[0])
        return found

    def _against_other_ages(self, layout: Layout) -> list[Problem]:
        """An unused age group must lie within those that are used, and agree with them."""
        if not layout.other_ages:
            return []
        by_label = aggregated(self.cube, {ORIGIN: layout.by_origin, SEX: layout.by_sex})
        parts = layout.by_age.applied(by_label, AGE)[..., :-1]
        given = {at: layout.spans[at] for at in np.flatnonzero(~np.isnan(parts).all((0, 1, 2, 3)))}
        found = []
        for label, span in layout.other_ages:
            totals = by_label[..., [label]]
            shared = [at for at, own in given.items() if overlap(span, own)]
            is_within = sum(overlap(span, given[at]) for at in shared) == overlap(span, span)
            if not is_within and np.nansum(totals) and (age := self.splits[AGE]):
                question = asking("only", age.name or "age", age.labels)
                raise refusal("ages_overlap", self.check.place, label=age.labels[label], **question)
            if is_within and all(holds(span, given[at]) for at in shared):
                totals[np.nansum(totals, axis=(1, 2, 3, 4)) == 0] = np.nan  # not that year's group
                found += self._compared(parts[..., shared], totals, AGE, label)
        return found
