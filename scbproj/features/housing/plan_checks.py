"""Slips in a typed or pasted housing plan that would otherwise change the result unseen."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from scbproj.features.housing.housing_plan import Building
from scbproj.formats.labels import fold
from scbproj.model.names import name_key, region_key
from scbproj.problems import Problem, error, warning
from scbproj.workbook.long_tables import Records

EARLIEST_YEAR = 1800
LONGEST_GAP = 20
"""A year that is further than this from the projection's, and from the plan's next, is a stray."""
_SHORTEST_WORD = 4
"""Shorter words, and numbers, tell a project's stages and blocks apart, and are not misspelt."""
_FILLERS = ("kv", "kvarteret", "dp", "detaljplan", "projekt", "project", "the")


def slips(rows: Sequence[Building], records: Records, years: range) -> Iterator[Problem]:
    """Check the plan's `rows`, which were read from `records`, one for each."""
    yield from _stray_years(rows, records, years)
    yield from _pasted_twice(rows, records)
    yield from _two_spellings(rows, records)
    for at, named in unnamed_continuations(rows, years.start).items():
        columns = records.headers[at].columns
        is_across = columns["year"] == columns["number"]
        is_just_under = records.rows[at] == records.rows[named] + 1  # the table's reader asks then
        if is_across or is_just_under or "project" not in columns:
            continue
        if records.grid.cell(*records.position(at, "project")) is None:  # a dash confirms it
            place = records.place(at, "project")
            yield warning("housing.named_once", place, name=rows[named].project)


def unnamed_continuations(rows: Sequence[Building], first_year: int) -> dict[int, int]:
    """Find the rows without a project that seem to continue one that is named on a single row.

    They have its area and type, in the next year. The result maps each one's index to that row's.
    """
    named, unnamed = defaultdict(list), {}
    for at, row in enumerate(rows):
        if row.number and row.project:
            named[region_key(row.area), row.type, name_key(row.project)].append(at)
        elif row.number:
            unnamed[region_key(row.area), row.type, row.year] = at
    found = {}
    for (area, kind, _), (first, *others) in named.items():
        year = rows[first].year
        follows = (area, kind, year + 1) in unnamed and (area, kind, year) not in unnamed
        if follows and not others and year + 1 >= first_year:
            found[unnamed[area, kind, year + 1]] = first
    return found


def _stray_years(rows: Sequence[Building], records: Records, years: range) -> Iterator[Problem]:
    first_rows = {row.year: at for at, row in reversed([*enumerate(rows)])}
    near = [years[0], years[-1]]
    for year in sorted(first_rows, key=lambda year: abs(year - years[0])):
        place = records.place(first_rows[year], "year")
        if year < EARLIEST_YEAR:
            yield error("housing.impossible_year", place, year=year)
        elif min(near) - LONGEST_GAP <= year <= max(near) + LONGEST_GAP:
            near.append(year)
        else:
            yield warning("housing.stray_year", place, year=year)


def _pasted_twice(rows: Sequence[Building], records: Records) -> Iterator[Problem]:
    """Warn once of rows that repeat another in every cell, those that are not read included."""
    first_rows: dict[object, int] = {}
    repeats = {}
    for at, line in enumerate(records.rows):
        cells = records.headers[at].row, *records.grid.rows[line]
        if rows[at].number and (first := first_rows.setdefault(cells, line)) != line:
            repeats[line] = records.place(at), first
    if repeats:
        place, first = repeats[min(repeats)]
        yield warning("housing.pasted_twice", place, row=str(first + 1), count=len(repeats))


def _two_spellings(rows: Sequence[Building], records: Records) -> Iterator[Problem]:
    """Warn of two projects in one area whose names differ by a letter, or by punctuation."""
    first_rows: dict[tuple[str, str], int] = {}
    for at, row in enumerate(rows):
        if row.project:
            first_rows.setdefault((region_key(row.area), name_key(row.project)), at)
    seen: dict[tuple[str, str], str] = {}
    for (area, _), at in first_rows.items():
        name = rows[at].project
        alike = {seen.setdefault((area, text), name) for text in _near_spellings(name)} - {name}
        if alike:
            place = records.place(at, "project")
            yield warning("housing.two_spellings", place, name=name, other=min(alike))


def _near_spellings(name: str) -> Iterator[str]:
    """A name's words as they are, run together, and less each letter. Near names share one."""
    words = [fold(word) for word in re.findall(r"[^\W\d_]+|\d+", name)]
    words = [word for word in words if word not in _FILLERS] or [name]
    yield " ".join(words)
    yield "".join(word if word.isalpha() else f" {word} " for word in words)
    for at, word in enumerate(words):
        for letter in range(len(word)) if word.isalpha() and len(word) >= _SHORTEST_WORD else ():
            yield " ".join([*words[:at], word[:letter] + word[letter + 1 :], *words[at + 1 :]])
