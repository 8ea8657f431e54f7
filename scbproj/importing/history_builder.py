"""Tables from files or from the service, gathered into one history."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Word
from scbproj.importing import areas, sub_areas
from scbproj.importing.accounts import Account, Fate
from scbproj.importing.age_basis import with_age_basis
from scbproj.importing.contents import is_regional_projection, names_its_measure
from scbproj.importing.hints import Hints
from scbproj.importing.measure_checks import measure_word
from scbproj.importing.merging import merged
from scbproj.importing.series import Series
from scbproj.importing.series_reading import series_of
from scbproj.importing.table import Table, listed
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import SEXES, runs
from scbproj.model.history import MEASURES, NATION, RATES, History, Observed
from scbproj.problems import InputError, Place, Problem, error, in_file, note, raise_errors, warning


class HistoryBuilder:
    """Collects tables, and all that is wrong with them, until `history` is asked for."""

    def __init__(self, hints: Hints | None = None) -> None:
        self.hints = hints or Hints()
        self.problems: list[Problem] = []
        self.series: list[Series] = []
        """What each table held. After `history`, each has its age basis."""
        self.published: list[Series] = []
        self.regional_projection: list[Series] = []
        """SCB's projection for counties and municipalities, which is never taken as observed."""
        self.projection_credit = ""
        self.accounts: list[Account] = []
        """One for each table that was read. They are complete after `history`."""
        self._sources: list[str] = []
        self._earlier = History(measures={})

    @contextmanager
    def reporting(self, file: str) -> Iterator[None]:
        """A file that is refused is recorded, so that the others are still read."""
        try:
            yield
        except InputError as refused:
            self.problems += in_file(refused.problems, file)

    def add(self, table: Table, hints: Hints | None = None, *, published: bool = False) -> None:
        """Raises `InputError` if the table cannot be understood."""
        account = Account(table.place, float(np.nansum(table.values)))
        all_series = series_of(replace(table, account=account), hints or self.hints, self.problems)
        self.accounts.append(account)
        if is_regional_projection(table):
            self.regional_projection += all_series
            self.projection_credit = table.credit or self.projection_credit
            self.problems.append(note("import.regional_projection", table.place))
        else:
            (self.published if published else self.series).extend(all_series)
        if all_series:
            self._sources.append(table.source)

    def add_file(self, tables: Sequence[Table]) -> None:
        """One file's tables. Beside one that is read, an unreadable scratch table is skipped.

        A table is no scratch if it names its measure, or has the columns of one that was read.
        """
        refused: list[tuple[Table, InputError]] = []
        read = []
        for table in tables:
            before = len(self.problems)
            try:
                self.add(table)
                read.append(_columns(table))
            except InputError as refusal:
                del self.problems[before:]
                refused.append((table, refusal))
        for table, why in refused:
            is_alike = _columns(table) in read and not table.has_own_subject
            if not read or names_its_measure(table) or is_alike:
                self.problems += why.problems
            else:
                first = why.problems[0]
                values = {**first.values, "why": Word(first.code, {**first.values, "advice": ""})}
                values.setdefault("advice", "")
                self.problems.append(warning("import.table_skipped", first.place, **values))

    def add_history(self, history: History, file: str) -> None:
        """An earlier history, whose settings and other sheets are kept."""
        place, names = Place(file=file), history.region_names

        def as_series(measures: Mapping[str, Observed]) -> list[Series]:
            return [
                Series(place, name, observed, names=names) for name, observed in measures.items()
            ]

        self.series += as_series(history.measures)
        self.series += [
            series.changed(regions=(NATION,)) for series in as_series(history.reference)
        ]
        for month, observed in history.monthly.items():
            self.series.append(Series(place, "population", observed, month=month))
        for series in as_series(history.published):
            is_national = set(series.observed.regions) <= {"", NATION}
            (self.published if is_national else self.regional_projection).append(series)
        self._sources += history.sources
        self._earlier = history

    def history(self, this_year: int, area: str = "") -> History:
        """The history of all the tables' regions, or of one.

        `this_year` is the calendar's, and tells projected counts from observed ones.
        Raises `InputError` with every problem, if any of them is an error.
        """
        problems = self.problems
        if not any(problem.severity == "error" for problem in problems):
            problems += self.hints.problems()
            if not (self.series or self.regional_projection):
                problems.append(error("import.nothing"))
        observed, published = areas.split_published(self.series, this_year, problems)
        wanted = self.hints.sub_areas.default
        kept = sub_areas.one_division(observed, wanted, problems)
        observed = _accounted(observed, kept, "choice" if wanted else "copy")
        observed = _accounted(observed, sub_areas.one_version(observed, problems), "copy")
        observed = areas.with_one_spelling(observed, problems)
        if area:
            observed = _accounted(observed, areas.only_area(observed, area, problems), "choice")
        own, nation = areas.split_nation(observed, problems)
        _accounted(observed, own + nation, "total")
        self._raise_errors()
        parts = [self._with_basis(part) for part in (own, nation, self.published + published)]
        self._raise_errors()
        own, nation, published = parts
        self.series = own + nation
        self.published = _accounted(published, _latest_round(published), "copy")
        measures = self._measures([series for series in own if not series.month])
        if not own:  # there is nothing to compare the projection with yet
            self.published += self.regional_projection
            self.regional_projection = []
        for series in self.regional_projection:
            series.enter("used", series.observed.totals())
        regions = areas.regions_of(own)
        names = {code: name for series in own for code, name in series.names.items()}
        history = replace(
            self._earlier,
            measures=measures,
            reference=self._measures([series for series in nation if not series.month]),
            published=self._measures(self.published),
            monthly=self._monthly(own),
            region_names={
                **(self._earlier.region_names if self._earlier.sub_areas else {}),
                **{code: names[code] for code in regions if code in names},
            },
            title=self._earlier.title
            or (names.get(regions[0], regions[0]) if len(regions) == 1 else ""),
            sources=tuple(dict.fromkeys(self._sources)),
            modelled=self._earlier.modelled or self._reaches_the_future(measures, this_year),
        )
        problems += [*areas.region_problems(measures), *_gaps(measures)]
        for series in nation:
            if series.month:  # the country's months are not kept
                series.enter("not_imported", series.observed.totals())
        problems += [problem for account in self.accounts for problem in account.problems()]
        self._raise_errors()
        return history

    def _raise_errors(self) -> None:
        self.problems[:] = {str(problem): problem for problem in self.problems}.values()
        raise_errors(self.problems)

    def _with_basis(self, all_series: list[Series]) -> list[Series]:
        counted = [
            replace(series, account=Account())  # merged only to be looked at
            for series in all_series
            if series.measure == "population" and not series.month
        ]
        return with_age_basis(all_series, merged(counted, []) if counted else None, self.problems)

    def _measures(self, all_series: Sequence[Series]) -> dict[str, Observed]:
        by_measure = defaultdict(list)
        for series in all_series:
            by_measure[series.measure].append(series)
        if {"immigration", "emigration"} <= by_measure.keys():
            for series in by_measure.pop("net_migration", ()):
                label = measure_word(series.measure)
                series.enter("copy", series.observed.totals())
                self.problems.append(note("import.unused", series.place, label=label))
        return {
            name: merged(by_measure[name], self.problems) for name in MEASURES if name in by_measure
        }

    def _monthly(self, all_series: Sequence[Series]) -> dict[int, Observed]:
        monthly = [series for series in all_series if series.month]
        has_year_end = any(s.measure == "population" and not s.month for s in all_series)
        remark = note if has_year_end else warning
        self.problems += [remark("import.monthly", series.place) for series in monthly]
        return {
            month: merged([series for series in monthly if series.month == month], self.problems)
            for month in sorted({series.month for series in monthly})
        }

    def _reaches_the_future(self, measures: Mapping[str, Observed], this_year: int) -> bool:
        """Warn of counts in years that have not ended, and say whether there are any."""
        years = {
            year
            for measure, observed in measures.items()
            for year in observed.years
            if measure not in RATES and year >= this_year + (measure == "mid_year_population")
        }
        if years:
            self.problems.append(warning("import.future", years=runs(years), now=this_year))
        return bool(years)


def _accounted(before: Sequence[Series], after: list[Series], fate: Fate) -> list[Series]:
    """Enter in the tables' accounts what a step has dropped from `before`, and return `after`."""
    for sign, all_series in ((1, before), (-1, after)):
        for series in all_series:
            series.enter(fate, sign * series.observed.totals())
    return after


def _columns(table: Table) -> list[tuple[str, str | None]]:
    return [(variable.name, variable.role) for variable in table.variables]


def _latest_round(published: Sequence[Series]) -> list[Series]:
    """A newer projection replaces an older one whole: they are never spliced or compared."""
    latest = {series.measure: series.place for series in published}
    return [series for series in published if series.place == latest[series.measure]]


def _gaps(measures: Mapping[str, Observed]) -> Iterator[Problem]:
    """Says where values are missing, since they are never taken as 0."""
    for measure, observed in measures.items():
        missing = np.isnan(observed.values)
        name = measure_word(measure)
        # A sub-area's years outside its version have a message of their own.
        missing[missing.all(axis=(2, 3, 4)) & sub_areas.are_sub_areas(observed.regions)] = False
        if missing.any():
            years, regions, _, sexes, ages = (np.unique(index) for index in np.nonzero(missing))
            who: list[object] = [
                Word("import.at_ages", {"ages": runs(observed.ages[at] for at in ages)[:6]})
            ]
            if len(sexes) < missing.shape[3]:
                who.append(Word(f"term.{SEXES[sexes[0]]}"))
            if len(regions) < missing.shape[1]:
                who += listed([observed.regions[at] for at in regions])
            when = runs(observed.years[at] for at in years)
            count = int(missing.sum())
            yield warning("import.missing", measure=name, count=count, years=when, who=who)
        if measure == "population" and (observed.ages[0] > 0 or observed.last_age is not None):
            covered = AgeGroup(observed.ages[0], observed.last_age)
            yield warning("import.some_ages", ages=covered.span)
