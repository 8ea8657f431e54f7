"""What `start` adds to an area's history where it can.

That is the sub-areas with their dwellings and boundaries, the completed dwellings, SCB's projection
for the area, and the counts for 1 November. A fetch that fails leaves out its own part only.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.features.housing.dwelling_types import default_types
from scbproj.features.housing.housing_effect import with_housing
from scbproj.features.housing.housing_plan import Building, Existing, Housing
from scbproj.features.last_round.scb_projection import scb_forecast
from scbproj.importing.hints import Hint, Hints
from scbproj.importing.history_builder import HistoryBuilder
from scbproj.importing.series_reading import series_of
from scbproj.importing.service import dwelling_tables, scb_tables
from scbproj.importing.service.boundaries import boundaries_link, fetch_boundaries
from scbproj.importing.service.downloads import link_to
from scbproj.importing.service.fetching import PARTS_USED, YEARS_BACK, Fetcher, left_out
from scbproj.importing.service.scb_tables import Topic
from scbproj.importing.service.transport import Transport
from scbproj.importing.swedish_regions import division_of
from scbproj.importing.table import Table
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import NOISE_FROM, History
from scbproj.problems import InputError, Problem, Progress, error, note, warning

OCTOBERS = 6
"""The years whose count at the end of October is fetched."""


class Additions:
    """The additions for one municipality or county, from its files or else from SCB."""

    def __init__(self, code: str, hints: Hints, has_files: bool, transport: Transport | None):
        self.problems: list[Problem] = []
        self.division = hints.sub_areas.default or ""
        self.has_set_aside = False
        self.completed: dict[tuple[int, str], float] = {}
        """The dwellings completed, by year and `house` or `flat`."""
        self._existing: dict[tuple[int, str], float] = {}
        self._code, self._has_files, self._transport = code, has_files, transport
        self._sub_areas = HistoryBuilder(replace(hints, totals=PARTS_USED))
        self._sources: list[str] = []
        self._base_year = 0
        self._fetcher: Fetcher | None = None

    def set_aside(self, table: Table) -> Table | None:
        """Read a file's dwellings and sub-areas, and give back what is left for the history."""
        if dwelling_tables.has_completed_dwellings(table):
            self.has_set_aside = True
            self._read_completed(table)
            return None
        codes = dwelling_tables.sub_area_codes(table)
        if not any(codes):
            return table
        is_dwellings = dwelling_tables.has_existing_dwellings(table)
        own = {code for code in set(codes) if code and code.startswith(self._code)}
        if wanted := {code for code in own if division_of(code) == self.division}:
            self.has_set_aside = True
            read = self._read_existing if is_dwellings else self._sub_areas.add
            read(table.where(np.array([code in wanted for code in codes])))
        elif not self.division:
            self.problems.append(warning("start.sub_areas_not_chosen", table.place))
        is_whole = np.array([code is None for code in codes])
        return table.where(is_whole) if is_whole.any() and not is_dwellings else None

    def added_to(self, history: History, progress: Progress | None = None) -> History:
        """The history with its additions. The dwellings are kept for `housing`."""
        if "population" not in history.measures:
            return history
        self._base_year = history.measures["population"].years[-1]
        if not self._has_files:
            history = self._with_fetched(history, progress or (lambda done, total: None))
        elif self._sub_areas.series:
            history = self._with_sub_areas(history)
        elif self.division and not history.sub_areas:
            self.problems.append(warning("start.no_sub_areas", link=link_to("TAB6574")))
        return replace(history, sources=tuple(dict.fromkeys([*history.sources, *self._sources])))

    def with_fetched_sub_areas(self, history: History) -> History:
        """The history with the sub-areas' population, and no other addition."""
        self._base_year = history.measures["population"].years[-1]
        builder, topic = self._sub_areas, scb_tables.SUB_AREAS
        self._service().add(builder, topic, self._areas_in(topic), builder.hints.first_year)
        return self._with_sub_areas(history)

    def housing(self, made: Assumptions, language: Language) -> Housing | None:
        """The dwellings completed in the base years, and each sub-area's latest count."""
        types, base_year = default_types(language), made.first_year - 1
        names = {"house": types[0].name, "flat": types[1].name}
        rows = tuple(
            Building(year, names[kind], number)
            for (year, kind), number in sorted(self.completed.items())
            if base_year - YEARS_BACK < year <= base_year
        )
        try:
            with_housing(replace(made, housing=Housing(rows, types)))
        except InputError:  # the estimate has no moves, or took them from other years
            rows = ()
        regions = made.regions
        labels = dict(zip(regions.codes, regions.labels, strict=True)) if regions else {}
        existing = {
            code: Existing(labels[code], number, year)
            for (year, code), number in sorted(self._existing.items())
            if code in labels and year <= base_year
        }
        return Housing(rows, types, tuple(existing.values())) if rows or existing else None

    def boundaries(self) -> bytes | None:
        """The sub-areas' boundaries as GeoJSON. Beside files, only their link is given."""
        link = boundaries_link(self._code, self.division)
        if self._has_files:
            self.problems.append(note("start.boundaries_link", link=link))
            return None
        with self._optional("start.boundaries", link):
            return fetch_boundaries(self._code, self.division, self._transport)
        return None

    def _with_fetched(self, history: History, progress: Progress) -> History:
        steps = [
            (self._fetch_completed, "start.completed", "TAB2538"),
            (self._fetch_projection, "start.projection", "TAB698"),
            (self._fetch_octobers, "start.october", "TAB6471"),
        ]
        if self.division:
            steps.insert(0, (self._fetch_sub_areas, "start.sub_areas", "TAB6574"))
        for done, (fetch, part, table) in enumerate(steps):
            progress(done, len(steps))
            with self._optional(part, link_to(table)):
                history = fetch(history)
        progress(len(steps), len(steps))
        return history

    def _fetch_sub_areas(self, history: History) -> History:
        history = self.with_fetched_sub_areas(history)
        topic = scb_tables.EXISTING_DWELLINGS
        with self._optional("start.existing", link_to("TAB6638")):
            for table in self._service().tables(topic, self._areas_in(topic), 0):
                self._read_existing(table)
        return history

    def _fetch_completed(self, history: History) -> History:
        for table in self._service().tables(scb_tables.COMPLETED_DWELLINGS, [self._code], 0):
            self._read_completed(table)
        return history

    def _fetch_projection(self, history: History) -> History:
        tables = [*self._service().tables(scb_tables.PROJECTED_POPULATION, [self._code], 0)]
        with self._optional("start.projected_events", link_to("TAB698")):
            tables += self._service().tables(scb_tables.PROJECTED_EVENTS, [self._code], 0)
        hints = Hints(age_basis=Hint({"": "year_end"}))
        all_series = [series for table in tables for series in series_of(table, hints, [])]
        self._sources += [table.source for table in tables]
        found = scb_forecast(all_series, [self._code], tables[0].credit)
        return replace(history, outside_forecasts=found)

    def _fetch_octobers(self, history: History) -> History:
        builder, first_year = HistoryBuilder(), self._base_year + 1 - OCTOBERS
        self._service().add(builder, scb_tables.OCTOBER, [self._code], first_year)
        found = builder.history(date.today().year)
        self._sources += found.sources
        return replace(history, monthly=found.monthly)

    def _with_sub_areas(self, history: History) -> History:
        found = self._sub_areas.history(date.today().year)
        # The estimate names the areas that lack their earlier years.
        self.problems += [p for p in self._sub_areas.problems if p.code != "import.new_borders"]
        if "population" not in found.measures:
            raise InputError([error("start.no_sub_areas", link=link_to("TAB6574"))])
        return replace(
            history,
            sub_areas=found.measures["population"],
            region_names={**history.region_names, **found.region_names},
            sources=tuple(dict.fromkeys([*history.sources, *found.sources])),
        )

    def _read_completed(self, table: Table) -> None:
        self.completed |= dwelling_tables.completed_dwellings(table, self._code)
        self._sources.append(table.source)

    def _read_existing(self, table: Table) -> None:
        self._existing |= dwelling_tables.existing_dwellings(table)
        self._sources.append(table.source)

    def _areas_in(self, topic: Topic) -> list[str]:
        metadata = self._service().described(topic)[0]
        return scb_tables.sub_areas_in(metadata, self._code, self.division)

    def _service(self) -> Fetcher:
        if self._fetcher is None:
            self._fetcher = Fetcher(self._transport)
            self._fetcher.has_later_tables = self._base_year >= NOISE_FROM
            self._transport = self._fetcher.client.transport
        return self._fetcher

    @contextmanager
    def _optional(self, part: str, link: str) -> Iterator[None]:
        """Go on without a part that cannot be fetched. Only the sub-areas are worth a warning."""
        try:
            yield
        except InputError as refused:
            problem = left_out("start.left_out", refused, part=Word(part), link=link)
            is_asked_for = part == "start.sub_areas"
            self.problems.append(problem if is_asked_for else replace(problem, severity="note"))
            self._fetcher = None  # one that has given up on the service would try no other table
