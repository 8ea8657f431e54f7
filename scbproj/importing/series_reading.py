"""A table into series: one measure each, with every person counted once."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from math import prod

import numpy as np

from scbproj.importing import ages as age_groups
from scbproj.importing import aggregation, region_labels, vocabulary
from scbproj.importing.ages import ALL_AGES, Ages
from scbproj.importing.aggregation import UNSPLIT, Aggregation
from scbproj.importing.contents import (
    Content,
    contents_of,
    is_our_own,
    is_regional_projection,
    without_moves_inside_counties,
)
from scbproj.importing.hints import Hints
from scbproj.importing.layouts import (
    AGE,
    ORIGIN,
    SEX,
    Layout,
    Splits,
    TableCounts,
    aggregated,
    layout_of,
)
from scbproj.importing.measure_checks import checked, unit_warnings
from scbproj.importing.measures import meaning_of
from scbproj.importing.questions import asking
from scbproj.importing.reference_dates import event_times, population_times, sum_to_years
from scbproj.importing.series import AllRegions, Series
from scbproj.importing.subtotals import by_label, total_labels
from scbproj.importing.table import Role, Table, Variable, refusal
from scbproj.importing.totals import TotalsCheck, rounding_unit
from scbproj.importing.variables import combinations, with_roles
from scbproj.importing.vocabulary import Time
from scbproj.model.axes import Array, IntArray, Mask, runs
from scbproj.model.history import MOST_VALUES, RATES, SIGNS, AgeBasis, Observed
from scbproj.problems import InputError, Problem, note, warning

_ROLES: tuple[Role, ...] = ("time", "region", "origin", "sex", "age")
_MID_YEAR = 6


def series_of(table: Table, hints: Hints, problems: list[Problem]) -> list[Series]:
    """Raises `InputError` where the table cannot be understood."""
    table = with_roles(table, hints, problems)
    variable = table.variable("content")
    assert variable
    contents = contents_of(table, hints, problems)
    used = [position for content in contents for position in content.positions]
    unused = set(variable.labels) - {variable.labels[position] for position in used}
    if faults := [p for label, found in table.faults.items() if label not in unused for p in found]:
        raise InputError(faults)
    _refuse_column_of_labels(table, unused)
    table.account.enter("not_imported", table.values[~np.isin(variable.index, used)])
    all_series: list[Series] = []
    for content in contents:
        own = table.where(np.isin(variable.index, content.positions))
        own = without_moves_inside_counties(own, content)
        all_series += _ContentReader(own, content, hints, problems).series()
    return all_series


def _refuse_column_of_labels(table: Table, unused: Collection[str]) -> None:
    """Where rows have the same labels, numbers under an unknown heading may tell them apart."""
    content = table.variable("content")
    assert content
    unknown = [label for label in content.labels if label in unused and not meaning_of(label)]
    if unknown and content.cells and not content.name:
        position = content.labels.index(unknown[0])
        column = table.where(content.index == position)
        if combinations(column.variables) < len(np.unique(column.values)):
            question = asking("column", unknown[0])
            place = table.place_of(content, position)
            raise refusal("may_be_labels", place, name=unknown[0], **question)


class _ContentReader:
    """Reads one content of one table."""

    def __init__(self, table: Table, content: Content, hints: Hints, problems: list[Problem]):
        self.table, self.content, self.hints, self.problems = table, content, hints, problems
        self.measure = content.measure
        self.adds = content.measure not in RATES
        self.variables = {role: table.variable(role) for role in _ROLES}
        unit = rounding_unit(table.values, content.scale or 1)
        may_differ = bool(hints.totals.of_table(table.place))
        self.check = TotalsCheck(table.place, self.measure, unit, may_differ)

    def series(self) -> Iterator[Series]:
        cube, account = self._cube(), self.table.account
        ages, times = self._ages(), self._times(cube)
        by_region, names = self._regions(cube)
        account.enter("total", np.delete(cube, list(times), axis=0))
        years: dict[Layout, dict[int, int]] = defaultdict(dict)
        for position, time in times.items():
            if time.year < self.hints.first_year:
                account.enter("choice", cube[position])
            elif not np.isnan(cube[position]).all():
                if self.adds:
                    values = age_groups.without_empty_open_class(cube[position], ages)
                    cube[position] = age_groups.with_common_open_class(values, ages)
                    account.enter("total", np.nansum(values) - np.nansum(cube[position]))
                has_value = ~np.isnan(cube[position])
                layout = layout_of(
                    self.table, self._splits(), ages, time, has_value, self.adds, self.problems
                )
                if years[layout].setdefault(time.year, position) != position:
                    raise refusal("year_twice", self.table.place, year=time.year)
        if incomplete := self._years_with_values(times) - {
            y for own in years.values() for y in own
        }:
            self.problems.append(
                warning("import.incomplete_years", self.table.place, years=runs(incomplete))
            )
        for layout, positions in years.items():
            own_years = sorted(positions)
            part = cube[[positions[year] for year in own_years]]
            yield self._series(part, own_years, by_region, names, layout)

    def _years_with_values(self, times: Mapping[int, Time]) -> set[int]:
        """The wanted years in which the table has some value other than 0."""
        variable = self.variables["time"]
        assert variable
        given = np.unique(variable.index[np.nan_to_num(self.table.values) != 0]).tolist()
        return {times[at].year for at in given if at in times} - {*range(self.hints.first_year)}

    def _cube(self) -> Array:
        """`(time, region, origin, sex, age)`, with the other variables gone."""
        table = self.table
        others = [v for v in table.variables if v.role not in _ROLES]
        axes = [*self.variables.values(), *others]
        shape = tuple(len(variable.labels) if variable else 1 for variable in axes)
        if prod(shape) > MOST_VALUES:
            raise refusal("too_large", table.place, cells=MOST_VALUES)
        nowhere = np.zeros(len(table.values), dtype=np.int64)
        cells = np.ravel_multi_index([v.index if v else nowhere for v in axes], shape)
        cube = np.full(shape, np.nan)
        if self.adds and self.hints.repeats.of_table(table.place):
            used, rows = np.unique(cells, return_inverse=True)
            cube.flat[used] = np.bincount(rows, table.values)
            table.account.enter("not_imported", table.values[np.isnan(cube.flat[cells])])
        else:
            given = np.flatnonzero(~np.isnan(table.values))
            cube.flat[cells[given]] = table.values[given]
            if len(given) > np.count_nonzero(~np.isnan(cube)):
                self._report_repeats(given, cells, cube)
        has_row: Mask = np.zeros(shape, dtype=bool)
        has_row.flat[cells] = True
        for variable in reversed(others):
            is_content = variable.role == "content"
            is_chosen = is_content or bool(self.hints.only.named(variable.key))
            by_other = Aggregation((tuple(range(len(variable.labels))),))
            if not is_content:
                by_other = aggregation.by_other(
                    table,
                    self._with_totals(variable, cube, -1),
                    by_label(cube, -1),
                    adds=self.adds,
                    is_chosen=is_chosen,
                    problems=self.problems,
                )
            if is_content and variable.labels[1:] and (~np.isnan(cube)).sum(axis=-1).max() == 1:
                has_row = ~np.isnan(cube)  # the columns only continue each other
            if is_chosen and len(by_other.parts[0]) > 1:
                # A list of what occurs has no row for a label without persons.
                cube[~has_row & has_row.any(axis=-1, keepdims=True)] = 0
            cube = by_other.accounted(cube, -1, table.account)[..., 0]
            has_row = np.asarray(has_row.any(axis=-1))
        for role in ("origin", "sex", "age"):
            if split := self.variables[role]:
                self.variables[role] = self._with_totals(split, cube, _ROLES.index(role))
        return cube

    def _with_totals(self, variable: Variable, cube: Array, axis: int) -> Variable:
        totals = total_labels(variable, by_label(cube, axis), self.adds)
        if totals and not vocabulary.is_total(totals[0]):
            found = {"name": variable.key, "label": totals[0]}
            self.problems.append(note("import.total_by_sum", self.table.place, **found))
        return replace(variable, totals=totals)

    def _report_repeats(self, given: IntArray, cells: IntArray, cube: Array) -> None:
        """Equal values under equal labels are one value; SCB lists the end ages once a grouping."""
        place, values = self.table.place, self.table.values
        question = asking("repeats", place.file) if self.adds else {"advice": ""}
        differing = given[cube.flat[cells[given]] != values[given]]
        if differing.size:
            raise refusal("repeats_differ", place, labels=self._labels(differing[0]), **question)
        _, first, counts = np.unique(cells[given], return_index=True, return_counts=True)
        self.table.account.enter("copy", values[given[first]] * (counts - 1))
        repeated = given[first[counts > 1]]
        if age := self.variables["age"]:
            spans = [vocabulary.read_span(label) or ALL_AGES for label in age.labels]
            is_end = np.array([last is None or (first, last) == (0, 14) for first, last in spans])
            repeated = repeated[~is_end[age.index[repeated]]]
        if repeated.size:
            labels = self._labels(repeated[0])
            self.problems.append(warning("import.repeats", place, labels=labels, **question))

    def _splits(self) -> Splits:
        return {axis: self.variables[_ROLES[axis]] for axis in (ORIGIN, SEX, AGE)}

    def _labels(self, at: int) -> list[str]:
        return [label for v in self.table.variables if (label := v.labels[v.index[at]])]

    def _ages(self) -> Ages:
        if (age := self.variables["age"]) is None:
            return Ages({0: ALL_AGES})
        return age_groups.read_age_labels(self.table, age, self.measure, self.problems)

    def _times(self, cube: Array) -> dict[int, Time]:
        """A population that is only counted on 1 July is a measure of its own."""
        if self.measure != "population":
            times = event_times(self.table, self.measure in SIGNS)
            return sum_to_years(self.table, cube, times, self.problems)
        times = population_times(self.table, self.content.months_gone, self.problems)
        variable = self.variables["time"]
        assert variable
        is_monthly = any(time.month for time in map(vocabulary.read_time, variable.labels) if time)
        if is_monthly or {time.month for time in times.values()} != {_MID_YEAR}:
            return times
        self.measure = "mid_year_population"
        return {position: replace(time, month=0) for position, time in times.items()}

    def _regions(self, cube: Array) -> tuple[Aggregation, dict[str, str]]:
        """The regions' labels, and their names by code."""
        variable, place = self.variables["region"], self.table.place
        hint = self.hints.region.named(place.sheet, place.file)
        if variable is None or not any(variable.labels) or (hint and not variable.key):
            return UNSPLIT, {hint or self.hints.region.default or "": ""}
        sizes = by_label(cube, 1).sum(axis=1) if self.adds else None
        return region_labels.by_region(self.table, variable, sizes, self.problems)

    def _series(
        self,
        cube: Array,
        years: list[int],
        by_region: Aggregation,
        names: dict[str, str],
        layout: Layout,
    ) -> Series:
        content, place, account = self.content, self.table.place, self.table.account
        scale = content.scale or 1
        values = by_region.accounted(cube, 1, account)
        has_publisher = bool(self.table.office.name)
        stated = all_regions = None
        if self.adds:
            counts = TableCounts(
                values * scale, years, [*names], self._splits(), self.check, has_publisher
            )
            layout = counts.confirmed(layout, self.problems)
        steps, spans = layout.steps, layout.spans
        if layout.totals:
            stated = np.nansum(aggregated(values, steps | layout.totals), axis=(2, 3, 4)) * scale
        region = self.variables["region"]
        if region and by_region.total and self.adds and not self.measure.startswith("moves"):
            whole = aggregated(cube, {1: Aggregation((by_region.total,)), **steps}) * scale
            all_regions = AllRegions(whole, region.labels[by_region.total[0]], self.check)
        for axis, step in steps.items():
            values = step.accounted(values, axis, account)
        if not self.adds:
            account.enter("not_imported", values[..., -1])
        values = values * scale
        has_unknown = bool(layout.by_age.parts[-1]) and self.adds
        basis = content.age_basis or ("event" if layout.period > 1 else None)
        observed = Observed(
            values=values[..., :-1],
            years=tuple(years),
            ages=tuple(first for first, _ in spans),
            last_age=spans[-1][1],
            regions=tuple(names),
            age_basis=basis or "year_end",
            period=layout.period,
            unknown_age=np.nan_to_num(values[..., -1]) if has_unknown else None,
        )
        is_ours = is_our_own(self.table)
        observed = checked(observed, self.measure, is_ours, place, self.problems)
        if content.scale is None and not (is_ours or is_regional_projection(self.table)):
            self.problems += unit_warnings(observed, self.measure, place, content.label)
        has_basis = basis is not None or observed.spans == [ALL_AGES]
        named = {code: name for code, name in names.items() if name and name != code}
        # SCB's births are by age at the year's end, but their titles and headings show it.
        is_published = self.measure == "births" and self.table.title
        usual: AgeBasis | None = (
            "event" if is_published or self.measure == "mean_population" else None
        )
        return Series(
            place,
            self.measure,
            observed,
            content.label,
            has_basis,
            layout.month,
            named,
            usual,
            account,
            scale,
            stated,
            all_regions,
            has_publisher,
        )
