"""Holds the numbers that are used against the totals that their table states."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scbproj.catalogue import Word
from scbproj.importing.measure_checks import measure_word
from scbproj.importing.questions import asking
from scbproj.model.axes import Array, runs
from scbproj.model.history import noise
from scbproj.problems import Place, Problem, error, note, warning

_MANY_VALUES = 10
"""So many different counts have no common divisor by chance."""


def rounding_unit(values: Array, scale: float) -> float:
    """The number of persons that counts are rounded to: 100 for thousands with one decimal."""
    counts = np.unique(values[~np.isnan(values)]) * scale
    if not np.allclose(counts, counts.round(), rtol=0) or (
        len(counts) < _MANY_VALUES * (scale == 1)
    ):
        return 1.0
    return float(np.clip(np.gcd.reduce(counts.round().astype(np.int64)), 1, max(scale, 100)))


@dataclass(frozen=True)
class TotalsCheck:
    """How one measure of one table is compared with its totals."""

    place: Place
    measure: str
    unit: float
    """What the counts are rounded to."""
    may_differ: bool
    """The user has said that the parts are to be used, whatever the totals say."""

    def problems(
        self, parts: Array, totals: Array, years: Sequence[int], regions: Sequence[str], label: str
    ) -> list[Problem]:
        """Compare region by region, so that a large one does not hide a gap in a small one.

        `parts` and `totals` have the year first, and `label` is that of the total.
        """
        is_stated = np.broadcast_to(~np.isnan(totals), parts.shape)

        def by_region(values: Array) -> Array:
            sums: Array = np.nansum(values.reshape(len(years), len(regions), -1), axis=2)
            return sums

        summed, stated = by_region(parts * is_stated), by_region(totals)
        gaps = np.abs(summed - stated).round()
        cells = (parts[0].size + totals[0].size) // len(regions)
        rounding = self.unit * min(cells / 2, np.sqrt(cells))
        # Among many regions, one will have unusually much noise by chance.
        margin = 1.2 + np.log10(len(regions)) / 5
        beyond = gaps > rounding + margin * noise(years, cells)[:, None]
        lacks_parts = (by_region(np.isnan(parts) * is_stated) > 0) & (summed < stated)
        if (beyond & ~lacks_parts).any() and not self.may_differ:
            remark, code, differs = error, "import.total_differs", beyond & ~lacks_parts
        elif beyond.any():
            remark, code, differs = warning, "import.parts_used", beyond
        elif gaps.any():
            remark, code, differs = note, "import.total_noise", gaps > 0
        else:
            return []
        shares = np.where(differs, gaps / (np.abs(stated) + 1), 0)
        row, column = divmod(int(np.argmax(shares)), len(regions))
        found = {
            "measure": measure_word(self.measure),
            "label": label,
            "years": runs(np.array(years)[differs.any(axis=1)]),
            "year": years[row],
            "region": Word("import.in_region", {"region": regions[column]}) if regions[1:] else "",
            "parts": summed[row, column],
            "total": stated[row, column],
        }
        question = asking("totals", self.place.file) if remark is error else {}
        return [remark(code, self.place, **found, **question)]
