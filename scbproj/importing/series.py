"""A table into all_series of history: one measure each, with every person counted once."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import prod

import numpy as np

from scbproj.catalogue import Word
from scbproj.importing import aggregation
from scbproj.importing import vocabulary as known
from scbproj.importing.ages import ALL_AGES, Ages, read_age_labels
from scbproj.importing.aggregation import UNSPLIT, Aggregation
from scbproj.importing.contents import Content, contents_of, is_our_own
from scbproj.importing.hints import Hints
from scbproj.importing.measure_checks import OF_MOTHERS, checked, measure_word
from scbproj.importing.table import Role, Table, Variable, refusal
from scbproj.importing.variables import with_roles
from scbproj.model.axes import Array, runs
from scbproj.model.history import MOST_VALUES, NATION, RATES, Observed, Span, noise
from scbproj.problems import InputError, Place, Problem, note, warning

_ROLES: tuple[Role, ...] = ("time", "region", "origin", "sex", "age")
_ROUNDING = 0.002


@dataclass(frozen=True, eq=False)
class Series:
    place: Place
    measure: str
    observed: Observed
    label: str = ""
    has_basis: bool = True
    """False until it is known how age is counted."""
    month: int = 0
    """1–12 for a population that is counted in that month."""
    names: Mapping[str, str] = field(default_factory=dict)

    def changed(self, **fields: object) -> "Series":
        """The series with these fields of its `Observed` replaced."""
        return replace(self, observed=replace(self.observed, **fields))  # type: ignore[arg-type]


def series_of(table: Table, hints: Hints, problems: list[Problem]) -> list[Series]:
    """Raises `InputError` where the table cannot be understood."""
    table = with_roles(table, hints, problems)
    variable = table.variable("content")
    assert variable
    contents = contents_of(table, hints, problems)
    used = {content.label for content in contents}
    unused = set(variable.labels) - used
    if faults := [p for label, found in table.faults.items() if label not in unused for p in found]:
        raise InputError(faults)
    return [
        series
        for content in contents
        for series in _Reading(
            table.where(variable.index == content.position), content, hints, problems
        ).all_series()
    ]


@dataclass(frozen=True)
class _Layout:
    """What the years of one series have in common."""

    period: int
    month: int
    plans: tuple[Aggregation, Aggregation, Aggregation]
    spans: tuple[Span, ...]


class _Reading:
    """One content of one table."""

    def __init__(self, table: Table, content: Content, hints: Hints, problems: list[Problem]):
        self.table, self.content, self.hints, self.problems = table, content, hints, problems
        self.adds = content.measure not in RATES
        self.variables = {role: table.variable(role) for role in _ROLES}
        self.others = [held for held in table.variables if held.role not in (*_ROLES, "content")]
        age = self.variables["age"]
        of_mothers = content.measure in OF_MOTHERS
        self.ages = (
            read_age_labels(table, age, of_mothers, problems) if age else Ages({0: ALL_AGES}, None)
        )

    def all_series(self) -> Iterator[Series]:
        cube = self._cube() * self.content.scale
        region_plan, names = self._regions()
        years: dict[_Layout, dict[int, int]] = defaultdict(dict)
        for position, time in self._times().items():
            if time.year >= self.hints.first_year and not np.isnan(cube[position]).all():
                layout = self._layout(time, ~np.isnan(cube[position]))
                if years[layout].setdefault(time.year, position) != position:
                    raise refusal("year_twice", self.table.place, year=time.year)
        for layout, held in years.items():
            part = cube[[held[year] for year in sorted(held)]]
            values = self._reduced(part, (region_plan, *layout.plans), sorted(held), list(names))
            yield self._piece(values, sorted(held), names, layout)

    def _cube(self) -> Array:
        """`(time, region, origin, sex, age)`, with the other variables gone."""
        table = self.table
        other_plans = [
            aggregation.by_other(
                table, held, self.adds, bool(self.hints.only.named(held.name)), self.problems
            )
            for held in self.others
        ]
        axes = [*self.variables.values(), *self.others]
        shape = tuple(len(held.labels) if held else 1 for held in axes)
        if prod(shape) > MOST_VALUES:
            raise refusal("too_large", table.place, cells=MOST_VALUES)
        nowhere = np.zeros(len(table.values), dtype=np.int64)
        cells = np.ravel_multi_index([held.index if held else nowhere for held in axes], shape)
        cube = np.full(shape, np.nan)
        held = ~np.isnan(table.values)
        cube.flat[cells[held]] = table.values[held]
        if held.sum() > np.count_nonzero(~np.isnan(cube)):
            self._report_repeats(np.flatnonzero(held), cells, cube)
        for plan in reversed(other_plans):
            cube = plan.applied(cube, -1)[..., 0]
        return cube

    def _report_repeats(self, held: np.ndarray, cells: np.ndarray, cube: Array) -> None:
        """Equal values under equal labels are one value; SCB lists the end ages once a grouping."""
        differing = held[cube.flat[cells[held]] != self.table.values[held]]
        if differing.size:
            raise refusal("repeats_differ", self.table.place, labels=self._labels(differing[0]))
        _, first, counts = np.unique(cells[held], return_index=True, return_counts=True)
        repeated = held[first[counts > 1]]
        if age := self.variables["age"]:
            spans = [known.read_span(label) or ALL_AGES for label in age.labels]
            is_end = np.array([last is None or (first, last) == (0, 14) for first, last in spans])
            repeated = repeated[~is_end[age.index[repeated]]]
        if repeated.size:
            labels = self._labels(repeated[0])
            self.problems.append(warning("import.repeats", self.table.place, labels=labels))

    def _labels(self, at: int) -> list[str]:
        return [label for held in self.table.variables if (label := held.labels[held.index[at]])]

    def _times(self) -> dict[int, known.Time]:
        variable = self.variables["time"]
        assert variable
        times, gone = {}, self.content.months_gone
        for position, label in enumerate(variable.labels):
            time = known.read_time(label)
            is_population = self.content.measure == "population"
            if time and (is_population or not time.month):
                if not time.month and gone < 12:
                    time = replace(time, year=time.year - (gone == 0), month=gone)
                times[position] = time
            elif not known.is_total(label):
                place = self.table.place_of(variable, position)
                raise refusal("not_year", place, found=label[:40])
        if gone == 0:
            self.problems.append(note("import.first_of_january", self.table.place))
        return times

    def _regions(self) -> tuple[Aggregation, dict[str, str]]:
        """The regions' labels, and their names by code."""
        variable, place = self.variables["region"], self.table.place
        if variable is None or not any(variable.labels):
            hint = self.hints.region
            return UNSPLIT, {hint.named(place.sheet, place.file) or hint.default or "": ""}
        parts: dict[str, list[int]] = defaultdict(list)
        names, total = {}, None
        for position, label in enumerate(variable.labels):
            code, name = _region(variable, position)
            if not label:
                raise refusal("no_region", self.table.place_of(variable, position))
            if code == NATION or not known.is_all_regions(label):
                parts[code].append(position)
                names[code] = name
            else:
                total = position
        if not parts:
            return UNSPLIT, {"": ""}
        if twice := [code for code, positions in parts.items() if len(positions) > 1]:
            raise refusal("region_twice", place, code=twice[0])
        total = None if NATION in parts else total
        return Aggregation(tuple(map(tuple, parts.values())), total), names

    def _layout(self, time: known.Time, held: np.ndarray) -> _Layout:
        def present(axis: int) -> set[int]:
            others = tuple(other for other in range(held.ndim) if other != axis)
            return set(np.flatnonzero(held.any(axis=others)).tolist())

        origin, sex = self.variables["origin"], self.variables["sex"]
        by_origin = (
            aggregation.by_origin(self.table, origin, present(1), self.adds, self.problems)
            if origin
            else UNSPLIT
        )
        by_sex = aggregation.by_sex(self.table, sex, present(2)) if sex else UNSPLIT
        by_age, spans = aggregation.by_age(self.ages, present(3))
        return _Layout(time.period, time.month, (by_origin, by_sex, by_age), spans)

    def _reduced(
        self, cube: Array, steps: Sequence[Aggregation], years: list[int], regions: Sequence[str]
    ) -> Array:
        """The cube by its plans, held against each stated total and against the grand one."""

        def by(steps: Sequence[Aggregation]) -> Array:
            result = cube
            for axis, plan in enumerate(steps, 1):
                result = plan.applied(result, axis)
            return result

        values = by(steps)
        stated = {
            axis: Aggregation(((plan.total,),))
            for axis, plan in enumerate(steps)
            if plan.total is not None and self.adds
            if axis or not self.content.measure.startswith("moves")
        }
        found = []
        for axes in ({*stated} - {0}, *({axis} for axis in stated)):
            totals = by([stated[at] if at in axes else plan for at, plan in enumerate(steps)])
            parts = np.where(np.isnan(totals), np.nan, values)
            found += self._compare(parts, totals, years, [""] if 0 in axes else regions)
        self.problems += sorted(found, key=lambda problem: problem.severity == "note")[:1]
        return values

    def _compare(
        self, parts: Array, totals: Array, years: list[int], regions: Sequence[str]
    ) -> list[Problem]:
        """Region by region, so that a large one does not hide a gap in a small one."""
        summed, stated = (
            np.nansum(held.reshape(len(years), len(regions), -1), axis=2)
            for held in (parts, totals)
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
                "measure": measure_word(self.content.measure),
                "years": runs(np.array(years)[differs.any(axis=1)]),
                "year": years[row],
                "region": region if len(regions) > 1 else "",
                "parts": summed[row, column],
                "total": stated[row, column],
            }
            remark, code = (warning, "total_differs") if beyond.any() else (note, "total_noise")
            return [remark(f"import.{code}", self.table.place, **values)]
        return []

    def _piece(
        self, values: Array, years: list[int], names: dict[str, str], layout: _Layout
    ) -> Series:
        content, spans = self.content, layout.spans
        has_unknown = bool(layout.plans[-1].parts[-1]) and self.adds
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
        place = self.table.place
        observed = checked(observed, content.measure, is_our_own(self.table), place, self.problems)
        has_basis = basis is not None or observed.spans == [ALL_AGES]
        named = {code: name for code, name in names.items() if name and name != code}
        return Series(
            place, content.measure, observed, content.label, has_basis, layout.month, named
        )


def _region(variable: Variable, position: int) -> tuple[str, str]:
    """A region's code, or its name where it has none, and its name."""
    label = variable.labels[position]
    code, name = known.split_code(label)
    if not any(letter.isdigit() for letter in code):
        code, name = "", label
    if variable.codes and variable.codes[position] != label:
        name = name if code == variable.codes[position] else label
        code = variable.codes[position]
    return (NATION if known.is_nation(name) else code or name), name
