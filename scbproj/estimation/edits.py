"""Which of an estimate's values have been changed by hand since it was made.

A fingerprint holds an array's labels, and two bytes for each value. They cannot give the value
back, but they tell a change of a few millionths from the rounding of a spreadsheet's last digit.
"""

import json
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, IntArray, Mask

_MODULUS = 65521
_STEP = 1e-6
_MOST_BYTES = 50_000_000


def fingerprints(assumptions: Assumptions) -> dict[str, bytes]:
    """A fingerprint of each of the parent area's arrays, by name."""
    return {
        name: fingerprint(values, first=_first_year(assumptions, name))
        for name, values in assumptions.arrays().items()
    }


def edited(assumptions: Assumptions, prints: Mapping[str, bytes]) -> dict[str, Mask]:
    """The changed cells of each array that has any, in the array's own shape.

    Years that have been added count as changed, as does an array that has been added or has got
    another shape. Without fingerprints, nothing can be told.
    """
    found = {}
    for name, values in assumptions.arrays().items() if prints else ():
        changed: Mask = ~np.isnan(values)
        labels, before = unpacked(prints.get(name, b""))
        if before is not None and before.shape[1:] == values.shape[1:]:
            rows = np.arange(len(values)) + _first_year(assumptions, name) - labels["first"]
            known = (rows >= 0) & (rows < len(before))
            changed[known] &= differ(values[known], before[rows[known]])
        if changed.any():
            found[name] = changed
    return found


def _first_year(assumptions: Assumptions, name: str) -> int:
    return 0 if name == "start" else assumptions.schedule_years[0]


def value_codes(values: Array) -> IntArray:
    """The logarithm in millionths, modulo a prime. Sign and zero have offsets of their own."""
    values = np.nan_to_num(values)
    steps = np.log(np.maximum(np.abs(values), 1e-300)) / _STEP + 20_000 * np.sign(values)
    codes: IntArray = np.rint(steps).astype(np.int64) % _MODULUS
    return codes


def differ(values: Array, before: IntArray) -> Mask:
    changed: Mask = (value_codes(values) - before + 1) % _MODULUS > 2
    return changed


def fingerprint(values: Array, **labels: object) -> bytes:
    head = json.dumps(labels | {"shape": values.shape}).encode()
    return zlib.compress(head + b"\n" + value_codes(values).astype("<u2").tobytes())


def unpacked(packed: bytes) -> tuple[dict[str, Any], IntArray | None]:
    """A fingerprint's contents, or nothing if it is missing or damaged."""
    try:
        head, body = zlib.decompressobj().decompress(packed, _MOST_BYTES).split(b"\n", 1)
        labels = json.loads(head)
        return labels, np.frombuffer(body, dtype="<u2").reshape(labels["shape"]).astype(np.int64)
    except (zlib.error, ValueError):
        return {}, None
