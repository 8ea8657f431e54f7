"""A series: one measure's values as one table gives them, before tables are merged."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from scbproj.importing.accounts import Account, Fate
from scbproj.importing.totals import TotalsCheck
from scbproj.model.axes import Array, IntArray
from scbproj.model.history import AgeBasis, Observed
from scbproj.problems import Place


@dataclass(frozen=True, eq=False)
class AllRegions:
    """A table's own total over its regions, to compare them with once none of them overlap."""

    values: Array
    """With the year first."""
    label: str
    check: TotalsCheck | None = None
    """`None` for a parent area, of which the table may well have only some parts."""


@dataclass(frozen=True, eq=False)
class Series:
    """One measure, as one table gives it."""

    place: Place
    measure: str
    observed: Observed
    label: str = ""
    has_basis: bool = True
    """False until it is known how age is counted."""
    month: int = 0
    """1–12 for a population that is counted in that month."""
    names: Mapping[str, str] = field(default_factory=dict)
    usual_basis: AgeBasis | None = None
    """To be assumed, with a warning, if nothing else tells."""
    account: Account = field(default_factory=Account)
    scale: float = 1.0
    """What the table's numbers were multiplied by."""
    stated: Array | None = None
    """`(year, region)`: the table's own totals over origin, sex and age, if it has any."""
    all_regions: AllRegions | None = None
    has_publisher: bool = False
    """Its table is from an office that we know, whose codes for regions are documented."""

    def enter(self, fate: Fate, values: Array | float) -> None:
        """Enter some of the series's values in its table's account."""
        self.account.enter(fate, np.nansum(values) / self.scale)

    def rearranged(
        self, rows: Sequence[int], columns: IntArray, regions: Sequence[str]
    ) -> "Series":
        """The series with these of its years, and with new regions.

        `columns[year, region]` is the present region that the values come from, or -1 for none.
        """

        def taken(values: Array) -> Array:
            result: Array = values[np.array(rows)[:, None], columns]
            result[columns < 0] = np.nan
            return result

        observed, whole = self.observed, self.all_regions
        changed = self.changed(
            values=taken(observed.values),
            years=tuple(observed.years[row] for row in rows),
            regions=tuple(regions),
            unknown_age=None if observed.unknown_age is None else taken(observed.unknown_age),
        )
        return replace(
            changed,
            stated=None if self.stated is None else taken(self.stated),
            all_regions=whole and replace(whole, values=whole.values[rows]),
        )

    def changed(self, **fields: object) -> "Series":
        """The series with these fields of its `Observed` replaced."""
        return replace(self, observed=replace(self.observed, **fields))  # type: ignore[arg-type]
