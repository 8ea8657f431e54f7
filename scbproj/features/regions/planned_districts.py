"""Regions that have no residents yet, and so no history."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from scbproj.features.regions.region_data import SHARES, Regions, Schedule
from scbproj.model.axes import Array


def with_empty_regions(regions: Regions, codes: Sequence[str]) -> Regions:
    """With these too. They have the parent area's rates, and only building brings anyone there."""
    if not codes:
        return regions

    def padded(values: Array, axis: int, value: float = 0.0) -> Array:
        widths = [(0, len(codes) if at == axis else 0) for at in range(values.ndim)]
        return np.pad(values, widths, constant_values=value)

    def longer(schedule: Schedule, value: float = 0.0) -> Schedule:
        return replace(schedule, values=padded(schedule.values, 1, value))

    moves: dict[str, Any] = {
        name: longer(schedule)
        for name in ("internal_risk", *SHARES)
        if (schedule := getattr(regions, name))
    }
    destinations = regions.destinations
    if regions.internal_risk and not (destinations or regions.pool_shares):  # each to the other
        destinations = Schedule(np.eye(len(regions.codes))[None, ::-1, :, None, None, None])
    if destinations:
        shares = padded(padded(destinations.values, 1), 2)
        for position in range(len(regions.codes), shares.shape[1]):
            shares[:, position, position] = 1
        moves["destinations"] = replace(destinations, values=shares)
    return replace(
        regions,
        codes=(*regions.codes, *codes),
        start=padded(regions.start, 0),
        own={name: longer(schedule, np.nan) for name, schedule in regions.own.items()},
        levels={name: longer(schedule, 1.0) for name, schedule in regions.levels.items()},
        **moves,
    )
