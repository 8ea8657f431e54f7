"""A table into series: one measure each, with every person counted once."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import prod

import numpy as np

from scbproj.catalogue import Word
from scbproj.importing import aggregation, vocabulary
from scbproj.importing.ages import ALL_AGES, Ages, read_age_labels, with_common_open_class
from scbproj.importing.aggregation import UNSPLIT, Aggregation
from scbproj.importing.contents import Content, contents_of, is_our_own
from scbproj.importing.hints import Hints
from scbproj.importing.measure_checks import checked, measure_word, unit_warnings
from scbproj.importing.measures import meaning_of
from scbproj.importing.questions import asking
from scbproj.importing.reference_dates import event_times, population_times
from scbproj.importing.subtotals import by_label, sum_of_the_others
from scbproj.importing.table import Role, Table, Variable, refusal
from scbproj.importing.variables import combinations, with_roles
from scbproj.importing.vocabulary import Time
from scbproj.model.axes import Array, IntArray, Mask, runs
from scbproj.model.history import MOST_VALUES, NATION, RATES, AgeBasis, Observed, Span, noise
from scbproj.problems import InputError, Place, Problem, note, warning

_ROLES: tuple[Role, ...] = ("time", "region", "origin", "sex", "age")
_ROUNDING = 0.002
_MID_YEAR = 6


@dataclass(frozen=True, eq=False)
class Series:
    """One measure, as one table gives it."""

    place: Place
    measure: str
    observed: Observed
    label: str = ""
    has_basis: bool = True
    """False until it is known how age is counted."""
    month: int = 0
    """1–12 for a population that is counted in that month."""
    names: Mapping[str, str] = field(default_factory=dict)
    usual_basis: AgeBasis | None = None
    """To be assumed, with a warning, if nothing else tells."""

    def changed(self, **fields: object) -> "Series":
        """The series with these fields of its `Observed` replaced."""
        return replace(self, observed=replace(self.observed, **fields))  # type: ignore[arg-type]


def series_of(table: Table, hints: Hints, problems: list[Problem]) -> list[Series]:
    """Raises `InputError` where the table cannot be understood."""
    table = with_roles(table, hints, problems)
    variable = table.variable("content")
    assert variable
    contents = contents_of(table, hints, problems)
    unused = set(variable.labels) - {content.label for content in contents}
    if faults := [p for label, found in table.faults.items() if label not in unused for p in found]:
        raise InputError(faults)
    _refuse_column_of_labels(table, unused)
    return [
        series
        for content in contents
        for series in _ContentReader(
            table.where(variable.index == content.position), content, hints, problems
        ).series()
    ]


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


@dataclass(frozen=True)
class _Layout:
    """What the years of one series have in common."""

    period: int
    month: int
    aggregations: tuple[Aggregation, Aggregation, Aggregation]
    """By origin, sex and age."""
    spans: tuple[Span, ...]


class _ContentReader:
    """Reads one content of one table."""

    def __init__(self, table: Table, content: Content, hints: Hints, problems: list[Problem]):
        self.table, self.content, self.hints, self.problems = table, content, hints, problems
        self.measure = content.measure
        self.adds = content.measure not in RATES
        self.variables = {role: table.variable(role) for role in _ROLES}

    def series(self) -> Iterator[Series]:
        cube = self._cube() * (self.content.scale or 1)
        ages = self._ages()
        by_region, names = self._regions()
        years: dict[_Layout, dict[int, int]] = defaultdict(dict)
        for position, time in self._times().items():
            if time.year >= self.hints.first_year and not np.isnan(cube[position]).all():
                if self.adds:
                    cube[position] = with_common_open_class(cube[position], ages)
                layout = self._layout(time, ~np.isnan(cube[position]), ages)
                if years[layout].setdefault(time.year, position) != position:
                    raise refusal("year_twice", self.table.place, year=time.year)
        for layout, positions in years.items():
            own_years = sorted(positions)
            part = cube[[positions[year] for year in own_years]]
            values = self._aggregated(part, (by_region, *layout.aggregations), own_years, [*names])
            yield self._series(values, own_years, names, layout)

    def _cube(self) -> Array:
        """`(time, region, origin, sex, age)`, with the other variables gone."""
        table = self.table
        others = [v for v in table.variables if v.role not in (*_ROLES, "content")]
        axes = [*self.variables.values(), *others]
        shape = tuple(len(variable.labels) if variable else 1 for variable in axes)
        if prod(shape) > MOST_VALUES:
            raise refusal("too_large", table.place, cells=MOST_VALUES)
        nowhere = np.zeros(len(table.values), dtype=np.int64)
        cells = np.ravel_multi_index([v.index if v else nowhere for v in axes], shape)
        cube = np.full(shape, np.nan)
        given = np.flatnonzero(~np.isnan(table.values))
        cube.flat[cells[given]] = table.values[given]
        if len(given) > np.count_nonzero(~np.isnan(cube)):
            self._report_repeats(given, cells, cube)
        for variable in reversed(others):
            values = by_label(cube, -1)
            cube = aggregation.by_other(
                table,
                self._with_total_named(variable, cube, -1),
                values,
                adds=self.adds,
                is_chosen=bool(self.hints.only.named(variable.key)),
                problems=self.problems,
            ).applied(cube, -1)[..., 0]
        for role in ("origin", "sex", "age"):
            if split := self.variables[role]:
                self.variables[role] = self._with_total_named(split, cube, _ROLES.index(role))
        return cube

    def _with_total_named(self, variable: Variable, cube: Array, axis: int) -> Variable:
        """A label that we cannot read is a total if it is the sum of the others."""
        unread = [at for at, label in enumerate(variable.labels) if not _is_read(variable, label)]
        if not (self.adds and unread) or any(map(vocabulary.is_total, variable.labels)):
            return variable
        total = sum_of_the_others(by_label(cube, axis))
        if total is None or total not in unread:
            return variable
        labels = list(variable.labels)
        found = {"name": variable.key, "label": labels[total]}
        self.problems.append(note("import.total_by_sum", self.table.place, **found))
        labels[total] = f"Total: {labels[total]}"
        return replace(variable, labels=labels)

    def _report_repeats(self, given: IntArray, cells: IntArray, cube: Array) -> None:
        """Equal values under equal labels are one value; SCB lists the end ages once a grouping."""
        differing = given[cube.flat[cells[given]] != self.table.values[given]]
        if differing.size:
            raise refusal("repeats_differ", self.table.place, labels=self._labels(differing[0]))
        _, first, counts = np.unique(cells[given], return_index=True, return_counts=True)
        repeated = given[first[counts > 1]]
        if age := self.variables["age"]:
            spans = [vocabulary.read_span(label) or ALL_AGES for label in age.labels]
            is_end = np.array([last is None or (first, last) == (0, 14) for first, last in spans])
            repeated = repeated[~is_end[age.index[repeated]]]
        if repeated.size:
            labels = self._labels(repeated[0])
            self.problems.append(warning("import.repeats", self.table.place, labels=labels))

    def _labels(self, at: int) -> list[str]:
        return [label for v in self.table.variables if (label := v.labels[v.index[at]])]

    def _ages(self) -> Ages:
        if (age := self.variables["age"]) is None:
            return Ages({0: ALL_AGES})
        return read_age_labels(self.table, age, self.measure, self.problems)

    def _times(self) -> dict[int, Time]:
        """A population that is only counted on 1 July is a measure of its own."""
        if self.measure != "population":
            return event_times(self.table)
        times = population_times(self.table, self.content.months_gone, self.problems)
        variable = self.variables["time"]
        assert variable
        is_monthly = any(time.month for time in map(vocabulary.read_time, variable.labels) if time)
        if is_monthly or {time.month for time in times.values()} != {_MID_YEAR}:
            return times
        self.measure = "mid_year_population"
        return {position: replace(time, month=0) for position, time in times.items()}

    def _regions(self) -> tuple[Aggregation, dict[str, str]]:
        """The regions' labels, and their names by code."""
        variable, place = self.variables["region"], self.table.place
        hint = self.hints.region.named(place.sheet, place.file)
        if variable is None or not any(variable.labels) or (hint and not variable.key):
            return UNSPLIT, {hint or self.hints.region.default or "": ""}
        parts: dict[str, list[int]] = defaultdict(list)
        names: dict[str, str] = {}
        totals, subtotals = [], []
        for position, label in enumerate(variable.labels):
            code, name = _code_and_name(variable, position)
            if not label:
                raise refusal("no_region", self.table.place_of(variable, position))
            if code != NATION and vocabulary.is_all_regions(label):
                totals.append(position)
            elif code != NATION and vocabulary.is_subtotal(label):
                subtotals.append(position)
            else:
                parts[code].append(position)
                names[code] = name
        if not parts and len(totals or subtotals) == 1:
            return Aggregation((tuple(totals or subtotals),)), {"": ""}
        if not parts:
            names = dict(_code_and_name(variable, at) for at in subtotals or totals)
            return Aggregation(tuple((at,) for at in subtotals or totals)), names
        if twice := [code for code, positions in parts.items() if len(positions) > 1]:
            raise refusal("region_twice", place, code=twice[0])
        total = totals if len(totals) == 1 else totals + subtotals
        return Aggregation(
            tuple(map(tuple, parts.values())), () if NATION in parts else (*total,)
        ), names

    def _layout(self, time: Time, has_value: Mask, ages: Ages) -> _Layout:
        """`has_value` is `(region, origin, sex, age)` in one year."""

        def filled_cells(axis: int) -> Array:
            counts: Array = has_value.sum(axis=tuple({0, 1, 2, 3} - {axis}))
            return counts

        def present(axis: int) -> set[int]:
            return set(np.flatnonzero(filled_cells(axis)).tolist())

        table, origin, sex = self.table, self.variables["origin"], self.variables["sex"]
        by_origin = by_sex = UNSPLIT
        if origin:
            by_origin = aggregation.by_origin(
                table, origin, filled_cells(1), self.adds, self.problems
            )
        if sex:
            by_sex = aggregation.by_sex(table, sex, present(2))
        by_age, spans = aggregation.by_age(ages, present(3))
        return _Layout(time.period, time.month, (by_origin, by_sex, by_age), spans)

    def _aggregated(
        self, cube: Array, steps: Sequence[Aggregation], years: list[int], regions: Sequence[str]
    ) -> Array:
        """The cube along the history's axes, compared with each total that the table states."""

        def by(steps: Sequence[Aggregation]) -> Array:
            result = cube
            for axis, step in enumerate(steps, 1):
                result = step.applied(result, axis)
            return result

        values = by(steps)
        stated = {
            axis: Aggregation((step.total,))
            for axis, step in enumerate(steps)
            if step.total and self.adds
            if axis or not self.measure.startswith("moves")
        }
        found = []
        for axes in ({*stated} - {0}, *({axis} for axis in stated)):
            totals = by([stated[at] if at in axes else step for at, step in enumerate(steps)])
            parts = np.where(np.isnan(totals), np.nan, values)
            found += self._compare(parts, totals, years, [""] if 0 in axes else regions)
        self.problems += sorted(found, key=lambda problem: problem.severity == "note")[:1]
        return values

    def _compare(
        self, parts: Array, totals: Array, years: list[int], regions: Sequence[str]
    ) -> list[Problem]:
        """Region by region, so that a large one does not hide a gap in a small one."""
        summed, stated = (
            np.nansum(values.reshape(len(years), len(regions), -1), axis=2)
            for values in (parts, totals)
        )
        gaps = np.abs(summed - stated).round()
        noisy = noise(years, parts[0].size // len(regions))[:, None]
        beyond = gaps > np.maximum(_ROUNDING * np.abs(stated), noisy)
        differs = beyond if beyond.any() else gaps > 0
        if differs.any():
            shares = np.where(differs, gaps / (np.abs(stated) + 1), 0)
            row, column = divmod(int(np.argmax(shares)), len(regions))
            region = Word("import.in_region", {"region": regions[column]})
            values = {
                "measure": measure_word(self.measure),
                "years": runs(np.array(years)[differs.any(axis=1)]),
                "year": years[row],
                "region": region if len(regions) > 1 else "",
                "parts": summed[row, column],
                "total": stated[row, column],
            }
            remark, code = (warning, "total_differs") if beyond.any() else (note, "total_noise")
            return [remark(f"import.{code}", self.table.place, **values)]
        return []

    def _series(
        self, values: Array, years: list[int], names: dict[str, str], layout: _Layout
    ) -> Series:
        content, spans, place = self.content, layout.spans, self.table.place
        has_unknown = bool(layout.aggregations[-1].parts[-1]) and self.adds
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
        if content.scale is None and not is_ours:
            self.problems += unit_warnings(observed, self.measure, place, content.label)
        has_basis = basis is not None or observed.spans == [ALL_AGES]
        named = {code: name for code, name in names.items() if name and name != code}
        # SCB's births are by age at the year's end, but their titles and headings show it.
        is_published = self.measure == "births" and self.table.title
        usual: AgeBasis | None = (
            "event" if is_published or self.measure == "mean_population" else None
        )
        return Series(
            place, self.measure, observed, content.label, has_basis, layout.month, named, usual
        )


def _is_read(variable: Variable, label: str) -> bool:
    match variable.role:
        case "sex":
            return vocabulary.read_sex(label) is not None
        case "origin":
            return vocabulary.read_origin(label) is not None
        case "age":
            return vocabulary.read_span(label) is not None
    return vocabulary.is_label("marital_status", label)


def _code_and_name(variable: Variable, position: int) -> tuple[str, str]:
    """A region's code, or its name where it has none, and its name."""
    label = variable.labels[position]
    code, name = vocabulary.split_code(label)
    if not any(letter.isdigit() for letter in code):
        code, name = "", label
    if variable.codes and variable.codes[position] != label:
        name = name if code == variable.codes[position] else label
        code = variable.codes[position]
    return (
        NATION
        if vocabulary.is_nation(name) or vocabulary.is_label("nation", label)
        else code or name
    ), name
