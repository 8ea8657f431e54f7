"""Fetches an area's history, and SCB's projection for the country."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from scbproj.catalogue import Word
from scbproj.importing.hints import Hint, Hints
from scbproj.importing.history_builder import HistoryBuilder
from scbproj.importing.service import scb_tables
from scbproj.importing.service.cache import Cache, cache_folder
from scbproj.importing.service.calls import service_address
from scbproj.importing.service.client import Client, Metadata, NoAnswer, missing
from scbproj.importing.service.scb_tables import Topic
from scbproj.importing.service.transport import Transport
from scbproj.importing.table import Table
from scbproj.model.history import NATION, History, Observed
from scbproj.problems import InputError, Problem, Progress, warning

YEARS_BACK = 20
"""Years of events that are fetched, unless a first year is given."""
PARTS_USED = Hint({"": "ignore"})
"""For a table of many areas, among which noise alone makes a few differ from their totals."""


@dataclass(frozen=True, eq=False)
class Municipalities:
    """The counts of a county's municipalities."""

    history: History
    problems: Sequence[Problem]
    other_counties: Mapping[str, Observed] = field(default_factory=dict)
    """Their `moves_in` and `moves_out` across the county's border, if these are known."""


def fetch(
    builder: HistoryBuilder, areas: Sequence[str], progress: Progress, transport: Transport | None
) -> None:
    """Add SCB's tables for these regions and the country. Raises `InputError` if one fails."""
    fetcher = Fetcher(transport)
    population = fetcher.described(scb_tables.AREA[0])[-1]
    regions = scb_tables.region_codes(population, areas)
    last_year = max(scb_tables.years_of(population).values())
    first_year = builder.hints.first_year or last_year - YEARS_BACK
    observed = scb_tables.COUNTRY if regions == [NATION] else scb_tables.AREA
    topics = [*observed, *scb_tables.PUBLISHED]
    for done, topic in enumerate(topics):
        progress(done, len(topics))
        if topic in observed:
            fetcher.add(builder, topic, list(dict.fromkeys([*regions, NATION])), first_year)
        else:
            fetcher.add_published(builder, topic)
    progress(len(topics), len(topics))
    builder.problems += fetcher.client.problems
    if fetcher.absent:
        builder.problems.append(warning("service.no_later_tables", tables=fetcher.absent))


def fetch_municipalities(
    county: str, first_year: int, this_year: int, progress: Progress, transport: Transport | None
) -> Municipalities:
    """Raises `InputError` if a table fails, other than that of the moves to other counties."""
    fetcher, builder = Fetcher(transport), HistoryBuilder(Hints(totals=PARTS_USED))
    codes = scb_tables.municipalities_in(fetcher.described(scb_tables.AREA[0])[-1], county)
    steps = len(scb_tables.AREA) + 1
    for done, topic in enumerate(scb_tables.AREA):
        progress(done, steps)
        fetcher.add(builder, topic, codes, first_year)
    history = builder.history(this_year)

    progress(steps - 1, steps)
    across = HistoryBuilder(builder.hints)
    try:
        fetcher.add(across, scb_tables.OTHER_COUNTIES, codes, first_year)
        moves = across.history(this_year)
        history = replace(history, sources=(*history.sources, *moves.sources))
    except NoAnswer:
        raise
    except InputError as refused:
        builder.problems.append(left_out("county.no_border_moves", refused))
        moves = History(measures={})
    progress(steps, steps)
    return Municipalities(history, [*builder.problems, *fetcher.client.problems], moves.measures)


def left_out(code: str, refused: InputError, **values: object) -> Problem:
    """The warning `code`, which gives the first error as the reason for doing without a part."""
    first = next(problem for problem in refused.problems if problem.severity == "error")
    return warning(code, first.place, why=Word(first.code, first.values), **values)


class Fetcher:
    """SCB's tables by topic."""

    def __init__(self, transport: Transport | None) -> None:
        self.client = Client(service_address(), Cache(cache_folder()), transport)
        self.absent: list[str] = []
        """The tables from 2025 that the service lacks."""
        self.has_later_tables = False
        self._described: dict[Topic, list[Metadata]] = {}

    def described(self, topic: Topic) -> list[Metadata]:
        """The descriptions of a topic's tables. Raises `InputError` if one of them is missing.

        Only a service that has none of the tables from 2025 is believed to lack them.
        """
        if topic not in self._described:
            found = {table: self._metadata(table) for table in topic.tables}
            if found[topic.tables[0]] is None:
                raise missing(topic.tables[0])
            for table in topic.tables[1:]:
                self.has_later_tables |= found[table] is not None
                self.absent += [] if found[table] else [table]
                if self.has_later_tables and self.absent:
                    raise missing(self.absent.pop(0))
            self._described[topic] = [metadata for metadata in found.values() if metadata]
        return self._described[topic]

    def _metadata(self, table: str) -> Metadata | None:
        own = self.client.metadata(table)
        if table not in scb_tables.TWINS or (own and scb_tables.is_by_year_end(own)):
            return own
        return self.client.metadata(scb_tables.TWINS[table]) or own

    def tables(self, topic: Topic, regions: Sequence[str], first_year: int) -> Iterator[Table]:
        """Those of a topic's tables that have a year from `first_year` on."""
        for metadata in self.described(topic):
            selection = scb_tables.selection_of(metadata, topic, regions, first_year)
            if all(selection.values()):
                yield self.client.table(metadata, selection)

    def add(
        self, builder: HistoryBuilder, topic: Topic, regions: Sequence[str], first_year: int
    ) -> None:
        """Age is at the year's end in all these tables, unless one says otherwise."""
        for table in self.tables(topic, regions, first_year):
            measures = dict(zip(topic.labels, topic.measures, strict=False))
            if len(topic.measures) == 1:
                measures[table.place.file] = topic.measures[0]
            hints = Hints(
                measure=Hint(measures),
                age_basis=Hint({"": "year_end"}),
                totals=builder.hints.totals,
            )
            builder.add(table, hints, published=topic in scb_tables.PUBLISHED)

    def add_published(self, builder: HistoryBuilder, topic: Topic) -> None:
        try:
            self.add(builder, topic, [NATION], 0)
        except InputError as refused:
            if not topic.optional or isinstance(refused, NoAnswer):
                raise
            builder.problems.append(left_out("service.without", refused))
