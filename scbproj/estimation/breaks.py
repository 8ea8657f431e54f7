"""Breaks in a history: years in which a population took a step out of all proportion.

A change of borders, or a reception centre that opens, must not be carried on as a trend. Its year
is left out, and the years before it are chain-linked to the population's new level.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from scbproj.catalogue import Word
from scbproj.estimation.counts import ARRIVALS, Counts, Flow
from scbproj.estimation.method import Method
from scbproj.estimation.settings import Settings
from scbproj.estimation.stocks import Stocks
from scbproj.model.axes import PERSONS, Array, Mask, ratio, runs
from scbproj.problems import InputError, Problem, error, note, warning

_MAD_TO_DEVIATION = 1.4826
"""A normal distribution's standard deviation over its median absolute deviation."""
_MOST_NAMED = 8


@dataclass(frozen=True, eq=False)
class Breaks:
    """Arrays are `(year, area)`. The areas are the regions, or there is only one."""

    years: range
    totals: Array
    """The population at the end of the year before the first, and then of each year."""
    found: Mask
    """The steps that are out of proportion, in years that the analyst has not listed."""
    left_out: Mask
    """Those, the years of a break in the regions' sum, and those that the analyst leaves out."""

    @property
    def years_left_out(self) -> tuple[int, ...]:
        """Those that are left out in every area."""
        return tuple(np.array(self.years)[self.left_out.all(axis=1)].tolist())

    def by_area(self, codes: Sequence[str]) -> dict[str, tuple[int, ...]]:
        """The years left out, for each area that has any."""
        years = (tuple(np.array(self.years)[own].tolist()) for own in self.left_out.T)
        return {code: own for code, own in zip(codes, years, strict=True) if own}

    def links(self, years: Sequence[int]) -> Array:
        """`(year, area)`: the factor that brings a year's counts to the present level."""
        changes = np.diff(self.totals, axis=0)
        usual = np.median(changes, axis=0) if len(changes) else 0.0
        without_step = self.totals[:-1] + usual
        steps = np.where(
            self.left_out & (without_step > 0), ratio(self.totals[1:], without_step), 1
        )
        is_later = np.less.outer(years, self.years)[..., None]
        return np.asarray(np.where(is_later, steps, 1.0).prod(axis=1))

    def usable(self, counts: Counts, settings: Settings) -> Counts:
        """One area's counts without the years left out, and with earlier arrivals chain-linked."""
        flows = {}
        for name, flow in counts.flows.items():
            years = tuple(year for year in flow.years if year not in self.years_left_out)
            if not years:
                place = settings.place("years_left_out")
                raise InputError([error("estimate.all_left_out", place, years=runs(flow.years))])
            kept = flow.during(years)
            flows[name] = self.chain_linked(kept) if name in ARRIVALS else kept
        return replace(counts, flows=flows)

    def chain_linked(self, flow: Flow) -> Flow:
        """One area's yearly numbers, chain-linked to its present level."""
        return replace(flow, events=flow.events * self.links(flow.years)[..., None, None])

    def without_breaks(self, years: Sequence[int], counts: Array) -> Array:
        """Counts by `(year, region, …)`, chain-linked, with a region's mean in its years left out.

        The years before a break in which a region had nobody are left out with it. A region with
        no other year gets its share, by population, of all regions' counts.
        """
        before_break = np.logical_or.accumulate(self.left_out[::-1])[::-1]
        unusable = self.left_out | (before_break & (self.totals[:-1] == 0))
        kept = ~(np.equal.outer(years, self.years) @ unusable)[..., None, None, None]
        counts = counts * self.links(years)[..., None, None, None]
        mean = ratio((counts * kept).sum(axis=0), kept.sum(axis=0), otherwise=0.0)
        shares = ratio(self.totals[-1], self.totals[-1].sum(), 0.0)[:, None, None, None]
        stand_in = np.where(kept.any(axis=0), mean, shares * mean.sum(axis=0))
        return np.where(kept, counts, stand_in)

    def problems(self, names: Sequence[str] = (), since: int = 0) -> Iterator[Problem]:
        """A warning that names the breaks from the year `since`, the largest first."""
        steps = [
            {"year": self.years[row], "before": before, "after": after, "area": area}
            for row, area in np.argwhere(self.found).tolist()
            for before, after in [self.totals[row : row + 2, area].tolist()]
            if self.years[row] >= since
        ]
        steps.sort(key=lambda step: -abs(step["after"] - step["before"]))
        named = [
            Word("estimate.step_in_region", step | {"area": names[step["area"]]})
            if names
            else Word("estimate.step", step)
            for step in steps[:_MOST_NAMED]
        ]
        if len(steps) > _MOST_NAMED:
            named.append(Word("estimate.more_steps", {"count": len(steps) - _MOST_NAMED}))
        if named:
            yield warning("estimate.breaks", steps=named)


def find_breaks(stocks: Stocks, base_year: int, settings: Settings) -> Breaks:
    """The breaks in one area's population, or in each region's, up to the base year."""
    method = settings.constants
    first = base_year
    while stocks.reaches(first - 1):
        first -= 1
    years = range(first + 1, base_year + 1)
    totals = np.array([_totals(stocks.at_end_of(year)) for year in range(first, base_year + 1)])

    # Only counts of one kind are compared: those on 31 December, or else those at mid-year.
    dates = [date for date in stocks.by_date if 0 <= base_year + 1 - date <= method.break_years]
    dates = [date for date in dates if date % 1 == dates[-1] % 1]
    found = np.zeros((len(years), totals.shape[1]), dtype=bool)
    everywhere = np.isin(years, settings.years_left_out)
    listed = {*settings.years_kept, *settings.years_left_out}
    if method.finds_breaks and len(dates) > method.fewest_break_years:
        counted = np.array([_totals(stocks.by_date[date]) for date in dates])
        whole, intervals = counted.sum(axis=1, keepdims=True), np.diff(dates)
        in_whole = _steps(whole, intervals, method.break_share, method)[:, 0]
        # A region needs a larger step, unless another region or the whole has a break that year.
        in_any = _steps(counted, intervals, method.regional_break_share, method).any(axis=1)
        in_each = _steps(counted, intervals, method.break_share, method)
        for index in np.flatnonzero(in_whole | in_any):
            spanned = {*range(int(dates[index]), ceil(dates[index + 1]))}
            rows = np.isin(years, list(spanned - listed))
            found[rows] |= in_each[index]
            everywhere[rows] |= in_whole[index]  # it changes every region's share
    return Breaks(years, totals, found, found | everywhere[:, None])


def _totals(population: Array) -> Array:
    return np.atleast_1d(population.sum(axis=PERSONS))


def _steps(totals: Array, intervals: Array, least_share: float, method: Method) -> Mask:
    """`(interval, area)`: the yearly changes that lie far from the median, and stand alone.

    Growth that goes on for two years or more, as in a new district, does not stand alone.
    """
    changes = np.diff(totals, axis=0) / intervals[:, None]
    deviations = changes - np.median(changes, axis=0)
    step, size = np.abs(deviations), np.maximum(totals[:-1], totals[1:])
    spread = _MAD_TO_DEVIATION * np.median(step, axis=0)
    chance = np.sqrt(method.events_per_person * size)
    far = method.break_deviations * np.maximum(spread, chance)
    is_large = (step > far) & (step > least_share * size) & (step >= method.break_persons)

    # The largest step that each year would make part of a longer growth, or of a longer decline.
    share = np.where(step > far, method.far_neighbour_share, method.break_neighbour_share)
    supported, direction = np.pad(deviations / share, [(1, 1), (0, 0)]), np.sign(deviations)
    is_growth = np.maximum(supported[:-2] * direction, supported[2:] * direction) > step
    return np.asarray(is_large & ~is_growth & (intervals == 1)[:, None])


def listed_years(breaks: Breaks, settings: Settings) -> Iterator[Problem]:
    """Record the years that the analyst leaves out, and warn of listed years that do nothing."""
    for name in ("years_left_out", "years_kept"):
        if outside := set(getattr(settings, name)) - set(breaks.years):
            yield warning("estimate.years_outside", settings.place(name), years=runs(outside))
    if left_out := set(settings.years_left_out) & set(breaks.years):
        yield note("estimate.years_left_out", years=runs(left_out))
