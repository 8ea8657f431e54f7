"""What `start` adds to an area's history where it can.

That is the sub-areas with their dwellings and boundaries, the completed dwellings, SCB's projection
for the area, and the counts for 1 November. A fetch that fails leaves out its own part only.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.features.housing.dwelling_types import default_types
from scbproj.features.housing.housing_plan import Building, Existing, Housing
from scbproj.features.last_round.scb_projection import scb_forecast
from scbproj.importing.hints import Hint, Hints
from scbproj.importing.history_builder import HistoryBuilder
from scbproj.importing.series import series_of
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
from scbproj.problems import InputError, Problem, note, warning

OCTOBERS = 6
"""The years whose count at the end of October is fetched."""


class Additions:
    """The additions for one municipality or county, from its files or else from SCB."""

    def __init__(self, code: str, hints: Hints, has_files: bool, transport: Transport | None):
        self.problems: list[Problem] = []
        self.division = hints.sub_areas.default or ""
        self._code, self._hints, self._has_files = code, hints, has_files
        self._transport, self._base_year = transport, 0
        self._fetcher: Fetcher | None = None
        self._tables: dict[Topic, list[Table]] = defaultdict(list)
        self._completed: dict[tuple[int, str], float] = {}
        self._existing: dict[tuple[int, str], float] = {}

    @property
    def has_tables(self) -> bool:
        return any(self._tables.values())

    def set_aside(self, table: Table) -> Table | None:
        """Keep a file's dwellings and sub-areas, and give back what is left for the history."""
        if dwelling_tables.has_completed_dwellings(table):
            self._tables[scb_tables.COMPLETED_DWELLINGS].append(table)
            return None
        codes = dwelling_tables.sub_area_codes(table)
        if not any(codes):
            return table
        is_dwellings = dwelling_tables.has_existing_dwellings(table)
        own = {code for code in set(codes) if code and code.startswith(self._code)}
        if wanted := {code for code in own if division_of(code) == self.division}:
            topic = scb_tables.EXISTING_DWELLINGS if is_dwellings else scb_tables.SUB_AREAS
            self._tables[topic].append(table.where(np.array([code in wanted for code in codes])))
        elif not self.division:
            self.problems.append(warning("start.sub_areas_not_chosen", table.place))
        is_whole = np.array([code is None for code in codes])
        return table.where(is_whole) if is_whole.any() and not is_dwellings else None

    def added_to(self, history: History) -> History:
        """The history with its additions. The dwellings are kept for `housing`."""
        if "population" not in history.measures:
            return history
        self._base_year = history.measures["population"].years[-1]
        if self.division:
            with self._optional("start.sub_areas", link_to("TAB6574"), is_asked_for=True):
                history = self._with_sub_areas(history)
        if history.sub_areas:
            with self._optional("start.existing", link_to("TAB6638")):
                for table in self._found(scb_tables.EXISTING_DWELLINGS):
                    self._existing |= dwelling_tables.existing_dwellings(table)
                    history = _credited(history, [table])
        with self._optional("start.completed", link_to("TAB2538")):
            for table in self._found(scb_tables.COMPLETED_DWELLINGS):
                self._completed |= dwelling_tables.completed_dwellings(table, self._code)
                history = _credited(history, [table])
        if not self._has_files:  # in files, the import has found these
            with self._optional("start.projection", link_to("TAB698")):
                history = self._with_projection(history)
            with self._optional("start.october", link_to("TAB6471")):
                history = self._with_octobers(history)
        return history

    def housing(self, made: Assumptions, language: Language) -> Housing | None:
        """The dwellings completed in the base years, and each sub-area's latest count."""
        types, base_year = default_types(language), made.first_year - 1
        names = {"house": types[0].name, "flat": types[1].name}
        rows = tuple(
            Building(year, names[kind], number)
            for (year, kind), number in sorted(self._completed.items())
            if base_year - YEARS_BACK < year <= base_year
        )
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

    def _with_sub_areas(self, history: History) -> History:
        first_year, division = self._hints.first_year, self._hints.sub_areas
        builder = HistoryBuilder(
            Hints(sub_areas=division, totals=PARTS_USED, first_year=first_year)
        )
        if not (tables := self._found(scb_tables.SUB_AREAS)):
            self.problems.append(warning("start.no_sub_areas", link=link_to("TAB6574")))
            return history
        for table in tables:
            builder.add(table)
        found = builder.history()
        # The estimate names the areas that lack their earlier years.
        self.problems += [p for p in builder.problems if p.code != "import.new_borders"]
        return replace(
            _credited(history, tables),
            sub_areas=found.measures["population"],
            region_names={**history.region_names, **found.region_names},
        )

    def _with_projection(self, history: History) -> History:
        tables = self._found(scb_tables.PROJECTED_POPULATION)
        with self._optional("start.projected_events", link_to("TAB698")):
            tables = [*tables, *self._found(scb_tables.PROJECTED_EVENTS)]
        hints = Hints(age_basis=Hint({"": "year_end"}))
        all_series = [series for table in tables for series in series_of(table, hints, [])]
        found = scb_forecast(all_series, [self._code], tables[0].credit)
        return replace(_credited(history, tables), outside_forecasts=found)

    def _with_octobers(self, history: History) -> History:
        builder, fetcher = HistoryBuilder(), self._service()
        fetcher.add(builder, scb_tables.OCTOBER, [self._code], self._base_year + 1 - OCTOBERS)
        found = builder.history()
        return replace(history, monthly=found.monthly, sources=(*history.sources, *found.sources))

    def _found(self, topic: Topic) -> list[Table]:
        """A topic's tables with all their years, from the files or else from SCB."""
        if self._has_files:
            return self._tables[topic]
        fetcher, regions = self._service(), [self._code]
        if topic in (scb_tables.SUB_AREAS, scb_tables.EXISTING_DWELLINGS):
            metadata = fetcher.described(topic)[0]
            regions = scb_tables.sub_areas_in(metadata, self._code, self.division)
        return list(fetcher.tables(topic, regions, 0))

    def _service(self) -> Fetcher:
        if self._fetcher is None:
            self._fetcher = Fetcher(self._transport)
            self._fetcher.has_later_tables = self._base_year >= NOISE_FROM
            self._transport = self._fetcher.client.transport
        return self._fetcher

    @contextmanager
    def _optional(self, part: str, link: str, *, is_asked_for: bool = False) -> Iterator[None]:
        """Go on without a part that cannot be fetched. A file that cannot be used is an error."""
        try:
            yield
        except InputError as refused:
            if self._has_files:
                raise
            problem = left_out("start.left_out", refused, part=Word(part), link=link)
            self.problems.append(problem if is_asked_for else replace(problem, severity="note"))
            self._fetcher = None  # one that has given up on the service would try no other table


def _credited(history: History, tables: Sequence[Table]) -> History:
    sources = [
        f"{table.place}: {table.main_title}, {table.credit}".strip(":, ") for table in tables
    ]
    return replace(history, sources=tuple(dict.fromkeys([*history.sources, *sources])))
