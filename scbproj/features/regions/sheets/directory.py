"""Which regions a workbook has, however each sheet spells them."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from scbproj.model.axes import IntArray
from scbproj.model.names import region_index, region_key, without_zeros
from scbproj.problems import Problem, error
from scbproj.workbook.long_tables import Records

ALL, UNKNOWN = -1, -2
MOST_REPORTED = 10
"""Like problems beyond this many in one column would only hide the others."""


class Directory:
    """The regions' codes, in the order of the region axis."""

    def __init__(self, codes: Sequence[str], names: dict[str, str]) -> None:
        self.codes = list(codes)
        self._names = [names.get(code, "") for code in codes]
        self._index = region_index(codes, names)

    @classmethod
    def listed(cls, records: Records, problems: list[Problem]) -> "Directory":
        """The directory from the list of regions, where each may stand once."""
        first: dict[str, int] = {}
        codes, names = records.columns["region"], records.columns["name"]
        for index, code in enumerate(codes):
            earlier = first.setdefault(region_key(code), index)
            if earlier != index:
                place, row = records.place(index, "region"), records.rows[earlier] + 1
                problems.append(error("regions.repeated", place, found=code, row=row))
        kept = first.values()
        return cls([codes[i] for i in kept], {codes[i]: names[i] for i in kept if names[i]})

    @classmethod
    def found_in(cls, records: Records) -> "Directory":
        """The directory from the start population's codes, in an order that does not depend on
        its rows'.
        """
        spellings = sorted(set(records.columns["region"]), key=lambda code: (_zeros(code), code))
        codes = {without_zeros(region_key(code)): code for code in spellings}
        by_value = sorted(codes, key=lambda key: key.zfill(20) if key.isdecimal() else key)
        return cls([codes[key] for key in by_value], {})

    @property
    def names(self) -> dict[str, str]:
        return {code: name for code, name in zip(self.codes, self._names, strict=True) if name}

    def position(self, typed: str) -> int | None:
        return self._index.get(region_key(typed))

    def positions(self, records: Records, key: str, problems: list[Problem]) -> IntArray:
        """Each row's region, `ALL` for an empty cell, or `UNKNOWN`, which is reported."""
        column = records.columns[key]
        found: dict[str | None, int] = {None: ALL}
        for typed in dict.fromkeys(filter(None, column)):
            position = self.position(typed)
            found[typed] = UNKNOWN if position is None else position
            if position is not None and typed.isdecimal() and self.codes[position].isdecimal():
                self.codes[position] = max(self.codes[position], typed, key=len)  # keep its zeros
        positions = np.array([found[typed] for typed in column], dtype=np.int64)

        rows = defaultdict(list)
        for index in np.flatnonzero(positions == UNKNOWN).tolist():
            rows[column[index]].append(index)
        for typed, indices in list(rows.items())[:MOST_REPORTED]:
            place = records.place(indices[0], key)
            problems.append(error("regions.unknown_on", place, found=typed, count=len(indices)))
        return positions


def _zeros(code: str) -> int:
    return len(code) - len(code.lstrip("0"))
