"""Which of an estimate's values have been changed by hand since it was made.

A fingerprint holds two bytes for each value. They cannot give the value back, but they tell a
change of a few millionths from the rounding of a spreadsheet's last digit.
"""

import zlib
from collections.abc import Mapping

import numpy as np

from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, IntArray, Mask
from scbproj.model.regions import Regions

_MODULUS = 65521
_STEP = 1e-6


def fingerprints(assumptions: Assumptions) -> dict[str, bytes]:
    """Of the start population and the projected years, by the arrays' names, and of the regions."""
    arrays = _watched(assumptions, assumptions.years) | {"regions": _regional(assumptions)}
    return {
        name: zlib.compress(_codes(one).astype("<u2").tobytes()) for name, one in arrays.items()
    }


def regions_edited(assumptions: Assumptions, prints: Mapping[str, bytes]) -> bool:
    """Whether the regions have other rates, levels or shares than the estimate gave them."""
    return bool(_changed(_regional(assumptions), prints.get("regions", b"")).any())


def edited(assumptions: Assumptions, years: range, prints: Mapping[str, bytes]) -> dict[str, Mask]:
    """The changed cells of each array that has any, in the array's own shape.

    `years` were the projected ones when the fingerprints were taken. Later years count as changed,
    as does an array that has been added or has got another shape. Without fingerprints, nothing
    can be told.
    """
    found: dict[str, Mask] = {}
    if not prints:
        return found
    held = np.array(assumptions.held_years)
    for name, values in _watched(assumptions, years).items():
        changed = _changed(values, prints.get(name, b""))
        if name != "start":
            inside = (held >= years.start) & (held < years.stop)
            cells = np.zeros(assumptions.arrays()[name].shape, dtype=bool)
            cells[inside] = changed[held[inside] - years.start]
            cells[held >= years.stop] = True
            changed = cells
        if (changed := changed & ~np.isnan(assumptions.arrays()[name])).any():
            found[name] = changed
    return found


def _watched(assumptions: Assumptions, years: range) -> dict[str, Array]:
    """The arrays in just these years, with NaN for a year that they do not hold."""
    held = assumptions.held_years
    rows = np.clip(np.array(years) - held.start, 0, len(held) - 1)
    arrays = {}
    for name, values in assumptions.arrays().items():
        arrays[name] = values if name == "start" else values[rows]
        if name != "start":
            arrays[name][[year not in held for year in years]] = np.nan
    return arrays


def _regional(assumptions: Assumptions) -> Array:
    """One sum for each schedule, with a weight for each place in it, since they can be large."""
    regions = assumptions.option(Regions)
    schedules = sorted(regions.schedules().items()) if regions else []
    flat = (np.nan_to_num(schedule.values).ravel() for _, schedule in schedules)
    return np.array([abs(values @ np.sin(np.arange(1, len(values) + 1))) for values in flat])


def _codes(values: Array) -> IntArray:
    """The logarithm in millionths, modulo a prime. Sign and zero have offsets of their own."""
    values = np.nan_to_num(values)
    steps = np.log(np.maximum(np.abs(values), 1e-300)) / _STEP + 20_000 * np.sign(values)
    codes: IntArray = np.rint(steps).astype(np.int64) % _MODULUS
    return codes


def _changed(values: Array, fingerprint: bytes) -> Mask:
    try:
        stored = zlib.decompressobj().decompress(fingerprint, 2 * values.size + 1)
    except zlib.error:
        stored = b""
    if len(stored) != 2 * values.size:
        return np.ones(values.shape, dtype=bool)
    before = np.frombuffer(stored, dtype="<u2").reshape(values.shape)
    changed: Mask = (_codes(values) - before + 1) % _MODULUS > 2
    return changed
