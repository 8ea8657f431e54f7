"""Whether a program has changed the assumptions that it read.

If it has, the record of a run must not give the workbook's checksum as theirs.
"""

from dataclasses import fields, replace

import numpy as np

from scbproj.model.assumptions import Assumptions


def remembered(assumptions: Assumptions) -> Assumptions:
    """Newly read assumptions, whose provenance keeps what they hold now."""
    assert assumptions.provenance, "they come from a workbook"
    names = [one.name for one in fields(assumptions) if one.name != "provenance"]
    as_read = {name: getattr(assumptions, name) for name in names}
    return replace(assumptions, provenance=replace(assumptions.provenance, as_read=as_read))


def marked_if_changed(assumptions: Assumptions) -> Assumptions:
    provenance = assumptions.provenance
    if provenance is None or provenance.as_read is None:
        return assumptions
    if all(_same(getattr(assumptions, name), read) for name, read in provenance.as_read.items()):
        return assumptions
    return replace(assumptions, provenance=replace(provenance, changed=True))


def _same(now: object, read: object) -> bool:
    """Figures are compared by value. An optional sheet must be the very object that was read."""
    if isinstance(now, np.ndarray):
        return isinstance(read, np.ndarray) and np.array_equal(now, read, equal_nan=True)
    if isinstance(now, int | float | str | range):
        return now == read
    return now is read
