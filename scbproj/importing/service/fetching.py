"""Fetches an area's history, and SCB's projection for the country."""

from collections.abc import Sequence
from dataclasses import replace

from scbproj.catalogue import Word
from scbproj.importing.hints import Hint, Hints
from scbproj.importing.history_builder import HistoryBuilder
from scbproj.importing.service import scb_tables
from scbproj.importing.service.cache import Cache, cache_folder
from scbproj.importing.service.calls import service_address
from scbproj.importing.service.client import Client, Metadata, NoAnswer
from scbproj.importing.service.scb_tables import Topic
from scbproj.importing.service.transport import Transport
from scbproj.model.history import NATION
from scbproj.problems import InputError, Place, Progress, warning

YEARS_BACK = 20
"""Years of events that are fetched, unless a first year is given."""


def fetch(
    builder: HistoryBuilder, areas: Sequence[str], progress: Progress, transport: Transport | None
) -> None:
    """Add SCB's tables for these regions and the country. Raises `InputError` if one fails."""
    fetcher = _Fetcher(Client(service_address(), Cache(cache_folder()), transport), builder)
    population = fetcher.described(scb_tables.AREA[0])
    regions = scb_tables.region_codes(population[-1], areas)
    last_year = max(scb_tables.years_of(population[-1]).values())
    first_year = builder.hints.first_year or last_year - YEARS_BACK
    observed = scb_tables.COUNTRY if regions == [NATION] else scb_tables.AREA
    topics = [*observed, *scb_tables.PUBLISHED]
    for done, topic in enumerate(topics):
        progress(done, len(topics))
        if topic in observed:
            fetcher.add(topic, list(dict.fromkeys([*regions, NATION])), first_year)
        else:
            fetcher.add_published(topic)
    progress(len(topics), len(topics))
    builder.problems += fetcher.client.problems
    if fetcher.absent:
        builder.problems.append(warning("service.no_later_tables", tables=fetcher.absent))


class _Fetcher:
    def __init__(self, client: Client, builder: HistoryBuilder) -> None:
        self.client, self._builder = client, builder
        self.absent: list[str] = []
        self._described: dict[Topic, list[Metadata]] = {}

    def described(self, topic: Topic) -> list[Metadata]:
        """A topic's first table must exist."""
        if topic not in self._described:
            found = {table: self._metadata(table) for table in topic.tables}
            if found[topic.tables[0]] is None:
                raise scb_tables.unexpected(Place(file=topic.tables[0]), "service.gone")
            self.absent += [table for table, metadata in found.items() if metadata is None]
            self._described[topic] = [metadata for metadata in found.values() if metadata]
        return self._described[topic]

    def _metadata(self, table: str) -> Metadata | None:
        own = self.client.metadata(table)
        if table not in scb_tables.TWINS or (own and scb_tables.is_by_year_end(own)):
            return own
        return self.client.metadata(scb_tables.TWINS[table]) or own

    def add(
        self, topic: Topic, regions: Sequence[str], first_year: int, published: bool = False
    ) -> None:
        """Age is at the year's end in all these tables, unless one says otherwise."""
        for metadata in self.described(topic):
            measures = dict(zip(topic.labels, topic.measures, strict=False))
            if len(topic.measures) == 1:
                measures[metadata.place.file] = topic.measures[0]
            hints = Hints(measure=Hint(measures), age_basis=Hint({"": "year_end"}))
            selection = scb_tables.selection_of(metadata, topic, regions, first_year)
            if all(selection.values()):
                table = self.client.table(metadata, selection)
                self._builder.add(table, hints, published=published)
                # Every birth region was asked for, so none is lacking from their sum.
                self._builder.problems[:] = [
                    problem
                    for problem in self._builder.problems
                    if (problem.code, problem.place) != ("import.origins_summed", table.place)
                ]

    def add_published(self, topic: Topic) -> None:
        try:
            self.add(topic, [NATION], 0, published=True)
        except InputError as refused:
            if not topic.optional or isinstance(refused, NoAnswer):
                raise
            first = refused.problems[0]
            values = {"why": Word(first.code, first.values)}
            self._builder.problems.append(
                replace(first, severity="warning", code="service.without", values=values)
            )
