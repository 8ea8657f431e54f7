"""A run's figures year by year, with the observed years before the projected ones."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scbproj.document.key_figures import key_figures
from scbproj.features.regions.report.area_totals import shown_by_age
from scbproj.model.age_groups import EVERYONE, AgeGroup, persons_by_group
from scbproj.model.axes import Array
from scbproj.model.past import OBSERVED_YEARS, observed_in
from scbproj.model.results import Results


@dataclass(frozen=True, eq=False)
class Timeline:
    """Every array has a value for each of `years`, and NaN where nothing is known."""

    results: Results
    years: range
    counted: tuple[int, ...]
    """The years whose population was observed."""
    figures: dict[str, Array]
    """By the names in `FIGURES`. Flows that are 0 in every year are left out."""

    @classmethod
    def of(cls, results: Results) -> "Timeline":
        given = results.given
        window = _window(results)
        counted = counted_years(results)
        events = given.past.events if given.past else {}
        with_events = [year for by_year in events.values() for year in by_year if year in window]
        years = range(min([*counted, *with_events, window[-1]]), given.last_year + 1)
        past_years = range(years[0], given.first_year)

        figures = {}
        for name, projected in key_figures(results.effective, results.outcome).items():
            observed = [events.get(name, {}).get(year, np.nan) for year in past_years]
            figures[name] = np.concatenate([observed, projected[1:]])
        figures["population"] = _persons(results, years, EVERYONE)
        before = _observed(results, range(years[0] - 1, years[0]), EVERYONE)
        figures["change"] = np.diff(figures["population"], prepend=before)
        only_net = results.outcome.net_migration is not None and not (
            results.outcome.immigration.any() or results.outcome.emigration.any()
        )
        figures = with_balances(figures)
        for name in ("immigration", "emigration") if only_net else ():
            figures.pop(name, None)
        return cls(results, years, counted, figures)

    @property
    def base(self) -> int:
        """Where the base year stands."""
        return self.years.index(self.results.given.first_year - 1)

    @property
    def observed(self) -> int:
        """How many of the first years reach to the last observed population."""
        return self.counted[-1] - self.years[0] + 1 if self.counted else 0

    @property
    def only_net(self) -> bool:
        """Whether one net holds all moves, so that it cannot be called international."""
        has_other_moves = "immigration" in self.figures or "net_moves" in self.figures
        return "net_migration" in self.figures and not has_other_moves

    @cached_property
    def by_age(self) -> Array:
        """`(year, age)` in whole persons, from the base year on."""
        return shown_by_age(self.results)

    def persons(self, group: AgeGroup) -> Array:
        """An age group in each year, in the whole persons that every table and chart shows."""
        before = _observed(self.results, self.years[: self.base], group)
        return np.concatenate([before, group.total(self.by_age)])

    def unrounded(self, group: AgeGroup) -> Array:
        return _persons(self.results, self.years, group)

    def projected(self, name: str) -> Array:
        return self.figures[name][self.base + 1 :]

    def last_observed(self, name: str) -> tuple[int, float] | None:
        """The latest year in which this figure was observed, and its value."""
        known = np.flatnonzero(np.isfinite(self.figures[name][: self.base + 1]))
        return (self.years[known[-1]], float(self.figures[name][known[-1]])) if known.size else None

    def from_base_year(self, values: Array) -> Array:
        """Values for the base year and on, with NaN for the years before."""
        return np.concatenate([np.full(self.base, np.nan), values])


def _window(results: Results) -> range:
    """The observed years that are shown."""
    return range(results.given.first_year - OBSERVED_YEARS, results.given.first_year)


def _persons(results: Results, years: range, group: AgeGroup) -> Array:
    """The base year always shows the start population."""
    before = range(years[0], results.given.first_year - 1)
    projected = persons_by_group(results.outcome.population, [group])[:, 0]
    return np.concatenate([_observed(results, before, group), projected])


def _observed(results: Results, years: range, group: AgeGroup) -> Array:
    """An age group in these years, where it was observed. A region has only a few groups."""
    by_year: Mapping[int, float] = {}
    if past := results.given.past:
        observed = persons_by_group(past.population, [group])[:, 0]
        by_year = dict(zip(past.years, observed, strict=True))
    elif (whole := results.part_of) and (regions := whole.given.regions):
        codes = [regions.codes[at] for at in regions.positions(results.region)]
        start, base = results.outcome.population[0], results.given.first_year - 1
        [before] = observed_in(whole.given.past, codes, base, start.sum(), [group])
        counts = [*before, persons_by_group(start, [group])[0]] if len(before) else []
        by_year = dict(enumerate(counts, base - len(before)))
    return np.array([by_year.get(year, np.nan) for year in years])


def counted_years(results: Results) -> tuple[int, ...]:
    """The start population is called observed only if it has the observed total."""
    window = _window(results)
    totals = dict(zip(window, _observed(results, window, EVERYONE), strict=True))
    if abs(totals[window[-1]] - results.outcome.population[0].sum()) >= 0.5:
        del totals[window[-1]]
    return tuple(year for year, total in totals.items() if not np.isnan(total))


def with_balances(figures: dict[str, Array]) -> dict[str, Array]:
    """Add the balances, and leave out the kinds of migration that nobody takes part in."""
    figures = dict(figures)
    nets = []
    for net, gain, loss in (
        ("net_moves", "moves_in", "moves_out"),
        ("net_migration", "immigration", "emigration"),
    ):
        if net not in figures:
            continue
        figures[net] = np.where(np.isnan(figures[net]), figures[gain] - figures[loss], figures[net])
        if not np.nan_to_num([figures[gain], figures[loss]]).any():
            del figures[gain], figures[loss]
        if gain in figures or np.nan_to_num(figures[net]).any():
            nets.append(figures[net])
        else:
            del figures[net]
    if len(nets) > 1:
        figures["net_total"] = np.sum(nets, axis=0)
    figures["natural_increase"] = figures["births"] - figures["deaths"]
    return figures
