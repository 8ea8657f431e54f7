"""Old regions recoded to today's (Gilje and Nordbotten §IV)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from scbproj.features.regions.estimating.move_data import Mergers
from scbproj.model.axes import Array
from scbproj.model.history import RATES, History, Observed
from scbproj.model.names import region_index, region_key
from scbproj.problems import error, raise_errors


class Recoding:
    """Today's code for each of the history's regions, however another sheet spells it."""

    def __init__(self, history: History) -> None:
        named = (code for measure in history.measures.values() for code in measure.regions)
        self._codes = [code for code in dict.fromkeys(named) if code]
        rows = (history.mergers or Mergers(())).rows
        counted = region_index(self._codes, history.region_names)
        self._codes += {
            region_key(r.new): r.new for r in rows if region_key(r.new) not in counted
        }.values()
        self._index = region_index(self._codes, history.region_names)
        self._into: dict[str, str] = {}
        problems = []
        for row in rows:
            old, new = self.spelled(row.old), self.spelled(row.new)
            if old is None or new is None:
                problems.append(error("regional.unknown", row.place, found=row.old))
            elif old in self._into:
                problems.append(error("regional.merged_twice", row.place, region=old))
            elif old != new and self.today(new) == old:
                problems.append(error("regional.merged_in_a_ring", row.place, region=old))
            elif old != new:
                self._into[old] = new
        raise_errors(problems)

    def today(self, typed: str) -> str | None:
        """Today's code for a region, or `None` for one that the history does not have."""
        code = self.spelled(typed)
        while code in self._into:
            code = self._into[code]
        return code

    def spelled(self, typed: str) -> str | None:
        position = self._index.get(region_key(typed))
        return None if position is None else self._codes[position]


def merged(measures: Mapping[str, Observed], recoding: Recoding) -> dict[str, Observed]:
    """Counts by today's regions. Rates cannot be summed, and stay as they are."""
    result = dict(measures)
    for name, measure in measures.items():
        codes = [recoding.today(code) or "" for code in measure.regions]
        if name not in RATES and tuple(codes) != measure.regions:
            result[name] = _of_merged(measure, codes)
    return result


def summed(measure: Observed, into: Sequence[str | None], codes: Sequence[str]) -> Observed:
    """The counts at each place on the region axis, added `into` one of `codes`, or left out."""
    position = {code: at for at, code in enumerate(codes)}
    targets = np.array([-1 if code is None else position.get(code, -1) for code in into])

    def sums(values: Array) -> Array:
        return np.stack([values[:, targets == at].sum(axis=1) for at in range(len(codes))], axis=1)

    unknown = None if measure.unknown_age is None else sums(measure.unknown_age)
    return replace(measure, values=sums(measure.values), unknown_age=unknown, regions=tuple(codes))


def _of_merged(measure: Observed, into: Sequence[str]) -> Observed:
    """A region adds nothing before its first year or after its last. A gap between stays a gap."""
    given = ~np.asarray(np.isnan(measure.values).all(axis=(2, 3, 4)))
    exists = np.logical_or.accumulate(given) & np.logical_or.accumulate(given[::-1])[::-1]
    codes = list(dict.fromkeys(into))
    values = np.where(np.expand_dims(exists, (2, 3, 4)), measure.values, 0.0)
    result = summed(replace(measure, values=values), into, codes)
    result.values[~(exists @ np.equal.outer(np.array(into), np.array(codes)))] = np.nan
    return result
