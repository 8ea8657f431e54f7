"""SCB's tables of completed and of existing dwellings, fetched or downloaded."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import chain
from typing import TypeVar

import numpy as np

from scbproj.importing import vocabulary
from scbproj.importing.swedish_regions import code_of, division_of
from scbproj.importing.table import Table, Variable
from scbproj.importing.word_lists import words
from scbproj.problems import InputError, error, raise_errors

Read = TypeVar("Read", bound=Hashable)

_COMPLETED = re.compile(r"fardigstallda lagenheter|completed dwellings|bo0101a5|tab2538")
_EXISTING = re.compile(r"antal lagenheter|number of dwellings|00000864|tab6638")
_BUILDING_TYPES = {"house": r"smahus|one or two", "flat": r"flerbo|multi dwelling"}
_TENURE = re.compile(r"upplatelseform|tenure")
_TENURES = 3
"""Rented, cooperative and owned. A fourth label is for the few whose tenure is not known."""


def has_completed_dwellings(table: Table) -> bool:
    return bool(_COMPLETED.search(_names(table)))


def has_existing_dwellings(table: Table) -> bool:
    return bool(_EXISTING.search(_names(table))) and any(sub_area_codes(table))


def sub_area_codes(table: Table) -> list[str | None]:
    """Each value's DeSO or RegSO, without its version, or `None` for any other region."""

    def read(text: str) -> str | None:
        return re.split(r"[_\s]", text)[0] if division_of(text) else None

    return _by_value(table, read)


def completed_dwellings(table: Table, area: str) -> dict[tuple[int, str], float]:
    """The dwellings completed in a municipality or county, by year and `house` or `flat`."""
    raise_errors(chain(*table.faults.values()))

    def read_type(text: str) -> str | None:
        return next(
            (k for k, sign in _BUILDING_TYPES.items() if re.search(sign, words(text))), None
        )

    def read_region(text: str) -> str | None:
        return code_of(vocabulary.split_code(text)[0] or text)

    def read_rooms(text: str) -> str | None:
        return text if re.search(r"rumsenhet|rooms", text.lower()) else None

    regions = _by_value(table, read_region, skipped=_is_time)
    regions = regions if any(regions) else [area] * len(regions)
    labels = (_years(table), _by_value(table, read_type), regions, _by_value(table, read_rooms))
    found = defaultdict(list)
    for year, kind, region, rooms, number in zip(*labels, table.values.tolist(), strict=True):
        if kind and region == area and not rooms:
            found[year or 0, kind].append(number)
    wanted = {(year, kind) for year, _ in found if year for kind in _BUILDING_TYPES}
    is_ambiguous = any(len(numbers) > 1 or numbers[0] < 0 for numbers in found.values())
    if is_ambiguous or not found or found.keys() != wanted:
        raise InputError([error("start.completed_unclear", table.place, code=area)])
    unknown = {year for (year, _), numbers in found.items() if np.isnan(numbers[0])}
    return {key: numbers[0] for key, numbers in sorted(found.items()) if key[0] not in unknown}


def existing_dwellings(table: Table) -> dict[tuple[int, str], float]:
    """The dwellings of all tenures, by year and sub-area."""
    raise_errors(chain(*table.faults.values()))
    tenure = next((v for v in table.variables if _TENURE.search(words(v.name))), None)
    is_total = np.array([*map(vocabulary.is_total, tenure.labels)] if tenure else [True])
    parts = 1 if is_total.any() else len(is_total)
    if tenure and is_total.any():
        table = table.where(is_total[tenure.index])
    found = defaultdict(list)
    rows = zip(_years(table), sub_area_codes(table), table.values.tolist(), strict=True)
    for year, code, number in rows:
        found[year or 0, code or ""].append(number)
    # A column of tenures given as codes may have been read as numbers, which then have no year.
    is_clear = all(all(key) and len(numbers) == parts for key, numbers in found.items())
    if not is_clear or (not is_total.any() and parts < _TENURES):
        raise InputError([error("start.existing_unclear", table.place)])
    return {key: sum(numbers) for key, numbers in found.items() if sum(numbers) > 0}


def _names(table: Table) -> str:
    """The texts that may say what a table holds."""
    content = table.variable("content")
    labels = [*content.labels, *content.codes] if content else []
    return words(" ".join([table.place.file, table.title, *labels]))


def _is_time(variable: Variable) -> bool:
    """Whether a variable is time, by its name: 1980 is also a municipality's code."""
    return (variable.role or vocabulary.role_named(variable.name)) == "time"


def _years(table: Table) -> Sequence[int | None]:
    def read(text: str) -> int | None:
        time = vocabulary.read_time(text)
        return time.year if time else None

    return _by_value(table, read, skipped=lambda variable: not _is_time(variable))


def _by_value(
    table: Table,
    read: Callable[[str], Read | None],
    skipped: Callable[[Variable], bool] = lambda _: False,
) -> list[Read | None]:
    """What `read` makes of each value's code or label, in the first variable that it can read."""
    for variable in table.variables:
        texts = zip(variable.codes or variable.labels, variable.labels, strict=True)
        found = [] if skipped(variable) else [read(code) or read(label) for code, label in texts]
        if any(found):
            return [found[at] for at in variable.index.tolist()]
    return [None] * len(table.values)
