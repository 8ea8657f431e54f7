"""Mergers and the moves between regions, read from a history workbook and written to one."""

from dataclasses import replace
from typing import Any

import numpy as np

from scbproj.catalogue import Language
from scbproj.document.page import Page
from scbproj.features.regions.estimating.move_data import (
    MOST_DESTINATIONS,
    Merger,
    Mergers,
    Mover,
    Moves,
    by_one_end,
    tabulated,
    transitions,
)
from scbproj.features.regions.estimating.move_layout import MERGERS, MOVES, RECORDS
from scbproj.model.history import History
from scbproj.model.names import region_key
from scbproj.problems import InputError, Place, error
from scbproj.workbook.long_tables import Records, form_page
from scbproj.workbook.observed_rows import Rows, observed_columns
from scbproj.workbook.source import Source

_ENDS = ("from", "to")


def read(source: Source) -> dict[str, Any]:
    """Read the mergers and the moves between regions, as keyword arguments for `History`."""
    mergers, counts, records = (source.records(form) for form in (MERGERS, MOVES, RECORDS))
    found: dict[str, Any] = {}
    if mergers:
        found["mergers"] = Mergers(tuple(Merger(r["old"], r["new"], r.place()) for r in mergers))
    try:
        if counts and records:
            source.problems.append(error("regional.counts_and_records", Place(records.grid.name)))
        elif counts and counts.sound:
            found["moves"] = _counted(counts, source)
        elif records and records.sound:
            found["moves"] = _recorded(records, merged=bool(mergers))
    except InputError as refused:
        source.problems += refused.problems
    return found


def pages(history: History, language: Language) -> list[Page]:
    """The sheets of mergers and moves. A regional or blank history gets them even when empty."""
    mergers, moves = history.mergers, history.moves
    widest = max((len(measure.regions) for measure in history.measures.values()), default=0)
    if widest == 1 and not (mergers or moves):
        return []
    return [
        form_page(MOVES, _columns(moves, language) if moves else [], language),
        form_page(RECORDS, [], language),
        form_page(MERGERS, [row._asdict() for row in mergers.rows] if mergers else [], language),
    ]


def _routes(records: Records) -> tuple[list[tuple[str, str]], dict[str, Place]]:
    """Each row's ends, in one spelling for each region, and where each region is first named."""
    spelled: dict[str | None, str] = {None: ""}
    by_key: dict[str, str] = {}
    places: dict[str, Place] = {}
    for end in _ENDS:
        for index, typed in enumerate(records.columns[end]):
            if typed not in spelled:
                spelled[typed] = by_key.setdefault(region_key(typed), typed)
                places.setdefault(spelled[typed], records.place(index, end))
    ends = zip(*(records.columns[end] for end in _ENDS), strict=True)
    return [(spelled[left], spelled[entered]) for left, entered in ends], places


def _counted(records: Records, source: Source) -> Moves:
    routes, places = _routes(records)
    for index, route in enumerate(routes):
        if not any(route) or all(route) != all(routes[0]):
            raise InputError([error("regional.ends", records.place(index))])
    if not all(map(any, zip(*routes, strict=True))):
        raise InputError([error("regional.one_way", Place(records.grid.name))])
    by_label = {repr(route): route for route in routes}
    labelled = replace(records, columns={**records.columns, "region": list(map(repr, routes))})
    rows = Rows(labelled, range(len(records)), "moves_out")
    counts = rows.observed({label: label for label in by_label}, source.problems)
    counts = replace(counts, values=np.nan_to_num(counts.values))
    return Moves(tuple(by_label[label] for label in counts.regions), counts, places)


def _recorded(records: Records, *, merged: bool) -> Moves | None:
    """Read the move records. Both ends are kept only if destinations or mergers need them."""
    routes, places = _routes(records)
    moved = transitions(
        Mover(
            row["person"], row["year"], *route, row["born"], row["sex"], row["origin"], row.place()
        )
        for row, route in zip(records, routes, strict=True)
    )
    if len(places) > MOST_DESTINATIONS and not merged:
        moved = by_one_end(moved)
    moves = tabulated(moved, records.columns["year"], Place(records.grid.name))
    return replace(moves, places=places) if moved else None


def _columns(moves: Moves, language: Language) -> dict[str, list[object]]:
    """The moves as columns. Rows of 0 are left out, but for one in each year and age group."""
    columns = observed_columns(moves.counts, language)
    routes = dict(zip(moves.counts.regions, moves.routes, strict=True))
    for at, end in enumerate(_ENDS):
        columns[end] = [routes[label][at] or None for label in columns["region"]]
    first = {
        (key, label): index
        for key in ("year", "age")
        for index, label in reversed([*enumerate(columns[key])])
    }
    kept = sorted({*first.values(), *np.flatnonzero(columns["value"]).tolist()})
    return {
        key: [values[index] for index in kept]
        for key, values in columns.items()
        if key in _ENDS or any(values) or key == "value"
    }
