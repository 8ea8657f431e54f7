"""Tables from a PxWeb API 2 service, in as many calls as its limit on cells requires."""

import datetime
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import chain
from math import prod
from typing import Any
from urllib.parse import quote

import numpy as np

from scbproj.importing.readers.jsonstat import MALFORMED, jsonstat_table, jsonstat_variables
from scbproj.importing.service.cache import Cache
from scbproj.importing.service.calls import LONGEST_ADDRESS, Caller, Refused, Unreachable
from scbproj.importing.service.transport import Transport
from scbproj.importing.table import Table, Variable
from scbproj.model.axes import Array
from scbproj.problems import InputError, Place, Problem, error, warning

Selection = Mapping[str, Sequence[str]]
"""The codes to fetch, for every variable: one that is left out may be summed away unseen."""


class NoAnswer(InputError):
    """The service cannot be reached, so no other table is worth asking for."""


@dataclass(frozen=True, eq=False)
class Metadata:
    place: Place
    document: Mapping[str, Any]
    variables: Mapping[str, Variable]

    @property
    def label(self) -> str:
        return str(self.document.get("label", ""))


class Client:
    """Descriptions are always asked for anew, and values only if their table has been updated."""

    def __init__(self, address: str, cache: Cache, transport: Transport | None = None) -> None:
        self.problems: list[Problem] = []
        self._caller, self._cache = Caller(address, transport), cache
        self.transport = self._caller.transport
        self._down: Unreachable | None = None
        with failures(self._caller.address, Place(file="/config")):
            config = self._description("/config", self._call)
            self._most_cells = max(int(config["maxDataCells"]), 1)
            self._caller.pace(int(config["maxCallsPerTimeWindow"]), float(config["timeWindow"]))

    def metadata(self, table: str) -> Metadata | None:
        """`None` if the service keeps saying that it has no such table."""
        place = Place(file=table)
        with failures(self._caller.address, place):
            path = f"/tables/{table}/metadata?lang=sv"
            document = self._description(path, self._if_found)
            return Metadata(place, document, jsonstat_variables(document)) if document else None

    def table(self, metadata: Metadata, selection: Selection) -> Table:
        """Each selected cell once, with the labels and notes of the table's description."""
        document = metadata.document
        selection = {key: list(selection[key]) for key in metadata.variables}
        key = (self._caller.address, metadata.place.file, selection)
        with failures(self._caller.address, metadata.place):
            kept = self._cache.get(key)
            with suppress(*MALFORMED):
                if kept["updated"] and kept["updated"] == document.get("updated"):
                    return _table(metadata, selection, kept["values"])
            values = self._values(metadata.place, selection).ravel().tolist()
            self._cache.put(key, {"updated": document.get("updated"), "values": values})
            return _table(metadata, selection, values)

    def _description(self, path: str, ask: Callable[[str], Any]) -> Any:
        """While the service is down, the last answer serves, with a warning."""
        key = (self._caller.address, path)
        try:
            document = ask(path)
        except Unreachable as down:
            if not (kept := self._cache.get(key)):
                raise
            if not self.problems:
                self.problems.append(warning("service.cached", reason=str(down), day=kept["day"]))
            return kept["document"]
        if document is not None or not self._cache.get(key):
            self._cache.put(key, {"day": datetime.date.today().isoformat(), "document": document})
        return document

    def _if_found(self, path: str) -> Any:
        try:
            return self._call(path)
        except Refused as refused:
            if not refused.is_missing:
                raise
            return None

    def _call(self, path: str, body: object = None) -> Any:
        if self._down:
            raise self._down
        try:
            return self._caller.call(path, body)
        except Unreachable as down:
            self._down = down
            raise

    def _values(self, place: Place, selection: Selection) -> Array:
        """The selection as a cube, cut along its longest variable until each part fits a call."""
        sizes = [len(codes) for codes in selection.values()]
        cells = min(prod(sizes), self._most_cells)
        if len(self._caller.address + _query(place.file, selection)) > LONGEST_ADDRESS:
            cells = min(cells, -(-prod(sizes) // 2))
        if cells == prod(sizes):
            try:
                return self._in_one_call(place, selection)
            except Refused as refused:
                # The status for too many cells differs between servers, but the title says it.
                if "cell" not in str(refused).lower() or prod(sizes) == 1:
                    raise
                cells = self._most_cells = prod(sizes) // 2
        axis = sizes.index(max(sizes))
        key = list(selection)[axis]
        step = max(cells * sizes[axis] // prod(sizes), 1)
        parts = [selection[key][start : start + step] for start in range(0, sizes[axis], step)]
        return np.concatenate([self._values(place, {**selection, key: p}) for p in parts], axis)

    def _in_one_call(self, place: Place, selection: Selection) -> Array:
        document = self._data(place.file, selection)
        given = {key: variable.codes for key, variable in jsonstat_variables(document).items()}
        if given.keys() != selection.keys() or any(
            sorted(given[key]) != sorted(codes) for key, codes in selection.items()
        ):
            raise InputError([error("service.other_cells", place)])
        cube = jsonstat_table(document, place).values.reshape(document["size"])
        cube = cube.transpose([list(given).index(key) for key in selection])
        return cube[np.ix_(*([given[k].index(c) for c in codes] for k, codes in selection.items()))]

    def _data(self, table: str, selection: Selection) -> Any:
        """By GET where an address can hold the codes, since a browser may be denied a POST."""
        path = _query(table, selection)
        # In an address, commas and brackets part the codes.
        is_plain = not any(re.search(r"[,\[\]]", code) for code in chain(*selection.values()))
        if is_plain and len(self._caller.address + path) <= LONGEST_ADDRESS:
            return self._call(path)
        asked = [{"variableCode": key, "valueCodes": codes} for key, codes in selection.items()]
        return self._call(_query(table, {}), {"selection": asked})


@contextmanager
def failures(address: str, place: Place) -> Iterator[None]:
    """Turn a call that failed into an `InputError`."""
    try:
        yield
    except InputError:
        raise
    except Unreachable as down:
        raise NoAnswer([error(down.code, address=address, reason=str(down))]) from None
    except Refused as refused:
        if refused.is_missing and place.file.startswith("TAB"):
            raise missing(place.file) from None
        code = "service.filtered" if refused.is_filtered else "service.refused"
        raise InputError([error(code, place, address=address, reason=str(refused))]) from None
    except MALFORMED:
        raise InputError([error("service.malformed", place, address=address)]) from None


def _query(table: str, selection: Selection) -> str:
    """The path that asks for these cells."""
    return f"/tables/{table}/data?lang=sv&outputFormat=json-stat2" + "".join(
        f"&valueCodes[{quote(key)}]={','.join(map(quote, codes))}"
        for key, codes in selection.items()
    )


def missing(table: str) -> InputError:
    return InputError([error("service.missing", Place(file=table))])


def _table(metadata: Metadata, selection: Selection, values: list[float]) -> Table:
    dimensions = {
        key: {**dimension, "category": {**dimension["category"], "index": selection[key]}}
        for key, dimension in metadata.document["dimension"].items()
    }
    sizes = [len(codes) for codes in selection.values()]
    dataset = {**metadata.document, "dimension": dimensions, "size": sizes, "value": values}
    return jsonstat_table(dataset, metadata.place)
