"""Which of the regions' estimated values have been changed by hand since."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from scbproj.estimation.edits import differ, fingerprint, unpacked, value_codes
from scbproj.features.regions.region_data import OWN_RATES, Regions, Schedule
from scbproj.model.axes import Mask

_REGIONAL = "regions."


class Changes(NamedTuple):
    """A regional schedule as the analyst left it, and where it is not the estimate's."""

    schedule: Schedule
    changed: Mask


def regional_fingerprints(regions: Regions) -> dict[str, bytes]:
    return {
        _REGIONAL + name: fingerprint(schedule.values, ages=schedule.ages, codes=regions.codes)
        for name, schedule in regional_schedules(regions).items()
    }


def by_part(prints: Mapping[str, bytes]) -> tuple[dict[str, bytes], dict[str, bytes]]:
    """The parent area's fingerprints, and the regions'."""
    regional = {name: one for name, one in prints.items() if name.startswith(_REGIONAL)}
    return {name: one for name, one in prints.items() if name not in regional}, regional


def regional_schedules(regions: Regions) -> dict[str, Schedule]:
    """The regions' schedules by name, with the start population among them as `persons`."""
    ages = regions.start_ages or tuple(range(regions.start.shape[-1]))
    return {"persons": Schedule(regions.start[None], ages), **regions.schedules()}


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
        labels, before = unpacked(prints.get(_REGIONAL + name, b""))
        if before is None or before.ndim != absent.ndim:
            labels, before = {"ages": [0]}, value_codes(absent)
        else:
            at = [labels["codes"].index(c) if c in labels["codes"] else -1 for c in regions.codes]
            for axis in range(1, before.ndim - 3):
                new = np.full_like(before.take([0], axis), value_codes(np.array(default)))
                before = np.concatenate([before, new], axis).take(at, axis)
        ages = np.union1d(now.ages, labels["ages"])
        values = now.values[..., np.searchsorted(now.ages, ages, "right") - 1]
        before = before[..., np.searchsorted(labels["ages"], ages, "right") - 1]
        changed = ~np.isnan(values) if name in OWN_RATES else differ(values, before)
        if changed.any():
            values = np.broadcast_to(values, changed.shape)
            found[name] = Changes(Schedule(values, tuple(ages.tolist()), now.years), changed)
    return found
