"""Which of an estimate's values have been changed by hand since it was made.

A fingerprint holds an array's labels, and two bytes for each value. They cannot give the value
back, but they tell a change of a few millionths from the rounding of a spreadsheet's last digit.
"""

import json
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, IntArray, Mask
from scbproj.model.regions import OWN_RATES, Regions, Schedule

_MODULUS = 65521
_STEP = 1e-6
_MOST_BYTES = 50_000_000
_REGIONAL = "regions."


class Changes(NamedTuple):
    """A regional schedule as the analyst left it, and where it is not the estimate's."""

    schedule: Schedule
    changed: Mask


def fingerprints(assumptions: Assumptions) -> dict[str, bytes]:
    """Of the whole area's arrays, by their names."""
    return {
        name: _print(values, first=_first_year(assumptions, name))
        for name, values in assumptions.arrays().items()
    }


def regional_fingerprints(regions: Regions) -> dict[str, bytes]:
    return {
        _REGIONAL + name: _print(schedule.values, ages=schedule.ages, codes=regions.codes)
        for name, schedule in regional_schedules(regions).items()
    }


def by_part(prints: Mapping[str, bytes]) -> tuple[dict[str, bytes], dict[str, bytes]]:
    """The whole area's fingerprints, and the regions'."""
    regional = {name: one for name, one in prints.items() if name.startswith(_REGIONAL)}
    return {name: one for name, one in prints.items() if name not in regional}, regional


def regional_schedules(regions: Regions) -> dict[str, Schedule]:
    """With the start population among them, as `persons`."""
    ages = regions.start_ages or tuple(range(regions.start.shape[-1]))
    return {"persons": Schedule(regions.start[None], ages), **regions.schedules()}


def edited(assumptions: Assumptions, prints: Mapping[str, bytes]) -> dict[str, Mask]:
    """The changed cells of each array that has any, in the array's own shape.

    Years that have been added count as changed, as does an array that has been added or has got
    another shape. Without fingerprints, nothing can be told.
    """
    found = {}
    for name, values in assumptions.arrays().items() if prints else ():
        changed: Mask = ~np.isnan(values)
        labels, before = _stored(prints.get(name, b""))
        if before is not None and before.shape[1:] == values.shape[1:]:
            rows = np.arange(len(values)) + _first_year(assumptions, name) - labels["first"]
            known = (rows >= 0) & (rows < len(before))
            changed[known] &= _differ(values[known], before[rows[known]])
        if changed.any():
            found[name] = changed
    return found


def regional_edits(regions: Regions, prints: Mapping[str, bytes]) -> dict[str, Changes]:
    """The schedules that have changed cells, by their names in `regional_schedules`.

    The analyst may have reordered the regions, split or joined ages, or added years. A schedule
    that is missing, before or now, has the values that its absence means.
    """
    schedules, count = regional_schedules(regions), len(regions.codes)
    had = (name.removeprefix(_REGIONAL) for name in by_part(prints)[1])
    found = {}
    for name in dict.fromkeys([*schedules, *had]):
        by_region = (count, count) if name == "destinations" else (count,)
        default = float(name.endswith("_level"))
        absent = np.full((1, *by_region, 1, 1, 1), default)
        now = schedules.get(name) or Schedule(absent)
        labels, before = _stored(prints.get(_REGIONAL + name, b""))
        if before is None or before.ndim != absent.ndim:
            labels, before = {"ages": [0]}, _codes(absent)
        else:
            at = [labels["codes"].index(c) if c in labels["codes"] else -1 for c in regions.codes]
            for axis in range(1, before.ndim - 3):
                new = np.full_like(before.take([0], axis), _codes(np.array(default)))
                before = np.concatenate([before, new], axis).take(at, axis)
        ages = np.union1d(now.ages, labels["ages"])
        values = now.values[..., np.searchsorted(now.ages, ages, "right") - 1]
        before = before[..., np.searchsorted(labels["ages"], ages, "right") - 1]
        changed = ~np.isnan(values) if name in OWN_RATES else _differ(values, before)
        if changed.any():
            values = np.broadcast_to(values, changed.shape)
            found[name] = Changes(Schedule(values, tuple(ages.tolist()), now.years), changed)
    return found


def _first_year(assumptions: Assumptions, name: str) -> int:
    return 0 if name == "start" else assumptions.held_years[0]


def _codes(values: Array) -> IntArray:
    """The logarithm in millionths, modulo a prime. Sign and zero have offsets of their own."""
    values = np.nan_to_num(values)
    steps = np.log(np.maximum(np.abs(values), 1e-300)) / _STEP + 20_000 * np.sign(values)
    codes: IntArray = np.rint(steps).astype(np.int64) % _MODULUS
    return codes


def _differ(values: Array, before: IntArray) -> Mask:
    changed: Mask = (_codes(values) - before + 1) % _MODULUS > 2
    return changed


def _print(values: Array, **labels: object) -> bytes:
    head = json.dumps(labels | {"shape": values.shape}).encode()
    return zlib.compress(head + b"\n" + _codes(values).astype("<u2").tobytes())


def _stored(fingerprint: bytes) -> tuple[dict[str, Any], IntArray | None]:
    """Nothing, from one that is missing or damaged."""
    try:
        head, body = zlib.decompressobj().decompress(fingerprint, _MOST_BYTES).split(b"\n", 1)
        labels = json.loads(head)
        return labels, np.frombuffer(body, dtype="<u2").reshape(labels["shape"]).astype(np.int64)
    except (zlib.error, ValueError):
        return {}, None
