"""How each region differs from the parent area: its levels, moves and share of arrivals.

Arrays are `(region, origin, sex, age 0 … w)`, summed over the base years.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from scbproj.catalogue import Word
from scbproj.estimation import exposure, single_ages, smoothing, standards
from scbproj.estimation.breaks import find_breaks
from scbproj.estimation.counts import Counts, Flow, counts_of
from scbproj.estimation.estimate import with_warnings
from scbproj.estimation.settings import Settings
from scbproj.estimation.stocks import DATES
from scbproj.features.regions.estimating.move_data import MOST_DESTINATIONS, Moves
from scbproj.features.regions.estimating.net_moves import (
    by_single_age,
    share_residuals,
    with_net_moves,
)
from scbproj.features.regions.estimating.regional_edits import by_part, regional_fingerprints
from scbproj.features.regions.estimating.regional_history import InternalMoves
from scbproj.features.regions.estimating.residual import unexplained
from scbproj.features.regions.planned_districts import with_empty_regions
from scbproj.features.regions.region_data import HIGHEST_LEVEL, Regions, Schedule
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, ratio, runs
from scbproj.model.history import RATES, History, Observed
from scbproj.model.past import with_observed_regions
from scbproj.problems import Problem, note, warning

ADULT = 19
"""The first age after upper secondary school."""
LARGE_GAP, MANY = 0.005, 20
"""A yearly change that the counts do not explain, as a share of the region and in persons."""


def with_regions(
    history: History, inside: InternalMoves, parent: Assumptions, settings: Settings
) -> tuple[Assumptions, list[Problem]]:
    """`parent`, with regions estimated from a `prepared` history, and a record of how."""
    estimate = _Estimate(history, inside, parent, settings)
    codes = inside.codes
    regions = Regions(
        codes=codes,
        names={code: name for code, name in history.region_names.items() if code in codes},
        start=estimate.counts.stocks.at_end_of(parent.first_year - 1),
        graduated=_has_grouped_children(estimate.measures),
        levels=estimate.levels(),
        **estimate.arrivals(),
        **estimate.moves(),
    )
    if settings.constants.keeps_regional_shares:
        regions = estimate.with_observed_shares(regions)
    basis = parent.basis
    if basis:
        own = by_part(basis.fingerprints)[0]
        basis = replace(
            basis,
            reasons={**basis.reasons, "region": Word("reasons.regions", {"count": len(codes)})},
            regional_breaks=estimate.breaks.by_area(codes),
            fingerprints=own and own | regional_fingerprints(regions),
        )
    stocks = estimate.counts.stocks
    counted = {year: stocks.at_end_of(year) for year in stocks.counted_years}
    past = with_observed_regions(parent.past, codes, counted, parent.first_year - 1)
    parent = replace(parent, regions=carried(parent.regions, regions), basis=basis, past=past)
    return with_warnings(parent, estimate.problems), estimate.problems


def _has_grouped_children(measures: Mapping[str, Observed]) -> bool:
    """Whether the population is counted in groups at some age up to the end of school."""
    population = next(measures[name] for name in DATES if name in measures)
    return any(first != last for first, last in population.spans[:-1] if first < ADULT)


def carried(old: Regions | None, new: Regions | None) -> Regions | None:
    """Newly estimated regions, with the analyst's choices for those that are still there."""
    if old is None or new is None:
        return new or old
    new = with_empty_regions(new, [code for code in old.empty if new.position(code) is None])
    kept = {code: new.codes[at] for code in old.codes if (at := new.position(code)) is not None}
    groups = {
        name: tuple(kept[c] for c in codes if c in kept) for name, codes in old.groups.items()
    }
    return replace(
        new,
        names={**new.names, **{kept[c]: name for c, name in old.names.items() if c in kept}},
        groups={name: codes for name, codes in groups.items() if codes},
        targets=tuple(replace(t, code=kept[t.code]) for t in old.targets if t.code in kept),
        consistent=old.consistent,
    )


class _Estimate:
    def __init__(
        self, history: History, inside: InternalMoves, parent: Assumptions, settings: Settings
    ) -> None:
        self.inside, self.parent, self.settings = inside, parent, settings
        self.method = settings.constants
        self.problems = list(inside.problems)
        self.measures = {
            name: measure
            for name, measure in history.measures.items()
            if measure.regions == inside.codes and name not in RATES
        }
        self.counts = self._counts(self.measures)
        people = {n: m for n, m in self.measures.items() if n in (*DATES, "births")}
        flows = self._counts(people | inside.measures).flows if inside.measures else {}
        self.within = {name: flow for name, flow in flows.items() if name in inside.measures}
        self.breaks = find_breaks(self.counts.stocks, parent.first_year - 1, settings)
        names = [f"{code} {history.region_names.get(code, '')}".strip() for code in inside.codes]
        self.problems += self.breaks.problems(names, parent.first_year - settings.moves_years)
        self.gap = unexplained(self.counts, self.within, parent.first_year - 1)
        self.moves_are_counted = len(self.within) == 2 or "moves_in" in self.counts.flows
        # One count shows no moves. They are then set so that each region keeps its shares by age.
        self.has_single_count = (
            self.gap is None and not self.moves_are_counted and self.method.keeps_regional_shares
        )

    def _counts(self, measures: Mapping[str, Observed]) -> Counts:
        parent = self.parent
        kind = next(name for name in DATES if name in measures)
        origins = min(parent.origins, measures[kind].values.shape[2])
        return counts_of(measures, parent.first_year - 1, parent.open_age, origins, by_region=True)

    def _base(self, flow: Flow, years: int | None = None) -> tuple[Array, Array]:
        return self._base_years(flow, years).sums(self.settings.weighting)

    def _base_years(self, flow: Flow, count: int | None = None) -> Flow:
        """The flow in its base years, without any region's breaks."""
        base = flow.last(count or self.settings.moves_years)
        events = self.breaks.without_breaks(base.years, base.events)
        return Flow(base.years, events, self.breaks.without_breaks(base.years, base.at_risk))

    def levels(self) -> dict[str, Schedule]:
        """Each region's levels by indirect standardisation, with all regions as the standard."""
        flows, settings, levels = self.counts.flows, self.settings, {}
        fertility_years = settings.fertility_years or self.method.regional_fertility_years
        wanted = {
            "births": ("fertility", fertility_years, self.method.fertility_bands, (-3,)),
            "deaths": ("death_risk", settings.mortality_years, self.method.mortality_bands, (-3,)),
            "emigration": ("emigration_risk", None, (0,), (-2,)),
            "moves_out": ("move_out_risk", None, self.method.moving_bands, (-3, -2)),
        }
        for name, (rate, years, bands, pooled) in wanted.items():
            if name in flows and getattr(self.parent, rate) is not None:
                events, at_risk = self._base(flows[name], years)
                expected = at_risk * ratio(events.sum(axis=0), at_risk.sum(axis=0), 0.0)
                # A band's level means something only where the counts have its limits.
                ages = (0, *(a for a in bands[1:] if a in self.measures[name].ages))
                ages = tuple(age for age in ages if age <= self.parent.open_age)
                sums = [a.sum(axis=pooled, keepdims=True) for a in (events, expected)]
                few = len(self.inside.codes) <= self.method.most_split_regions
                if name == "moves_out" and few and self.method.keeps_regional_shares:
                    ages = _split_bands(ages, sums[0], sums[1], self.method.band_errors)
                levels[rate] = self._level(*sums, ages=ages)
        if "fertility" not in levels and (infants := self._infants(fertility_years)):
            levels["fertility"] = self._level(*infants, ages=(0,))
            self.problems.append(note("regional.fertility_from_infants"))
        if "death_risk" not in levels:
            self.problems.append(note("regional.same_mortality"))
        return levels

    def _level(self, *sums: Array, ages: tuple[int, ...]) -> Schedule:
        """Credibility weighting: shrink a band's level towards its region's, and that towards 1."""
        events, expected = (np.add.reduceat(values, ages, axis=-1) for values in sums)
        if not self.settings.smoothing:
            level = ratio(events, expected, 1.0)
        else:
            level = np.ones(())
            for axes in (PERSONS, ()) if events[0].size > 1 else (PERSONS,):
                seen, usual = (a.sum(axis=axes, keepdims=True) for a in (events, expected * level))
                own = ratio(seen, usual, 1.0)
                level = level * smoothing.shrunk_level(own, usual, self.method.credible_events)
        return Schedule(level.clip(0, HIGHEST_LEVEL)[None], ages)

    def _infants(self, count: int) -> tuple[Array, Array] | None:
        """Those aged 0: observed, and expected if all regions had the same fertility."""
        stocks, rates = (
            self.counts.stocks,
            self.parent.fertility[self.parent.earlier_years, 0, 0, :-1],
        )
        last = self.parent.first_year - 1
        years = [year for year in stocks.counted_years if year <= last][-count:] or [last]
        persons = np.sum([stocks.at_end_of(year) for year in years], axis=0)
        infants = persons[..., :1].sum(axis=PERSONS, keepdims=True)
        expected = (persons[..., 1:, :] * rates).sum(axis=PERSONS, keepdims=True)
        return (infants, expected * infants.sum() / expected.sum()) if expected.any() else None

    def arrivals(self) -> dict[str, Any]:
        """Each region's share of those who come from abroad, and from the rest of the country."""
        flows, shares = self.counts.flows, {}
        if "immigration" in flows:
            shares["immigrant_shares"] = self._shares(self._base(flows["immigration"])[0])
        if "moves_in" in flows and self.parent.movers_in is not None:
            shares["mover_shares"] = self._shares(self._base(flows["moves_in"])[0])
        return shares

    def moves(self) -> dict[str, Any]:
        """The risk of moving between the regions, and where those who move go."""
        gap, years = self.gap, self.settings.moves_years
        if len(self.within) == 2:
            left, at_risk = self._base(self.within["moves_out"])
            arrived, _ = self._base(self.within["moves_in"])
        elif gap is not None and not self.moves_are_counted:
            self.problems.append(note("regional.residual", years=runs(gap.last(years).years)))
            if self.method.keeps_regional_shares:
                return {}  # left to `with_observed_shares`
            net, at_risk = self._base(gap)
            net = smoothing.moving_average(net, 1) if self.settings.smoothing else net
            left, arrived = np.maximum(-net, 0), np.maximum(net, 0)
            gap = None
        else:
            left = arrived = at_risk = np.zeros(())
            if self.has_single_count:
                self.problems.append(warning("regional.one_count"))
            elif not self.moves_are_counted:
                self.problems.append(warning("regional.no_moves"))
        if gap is not None:
            self._warn_of_gaps(self._base_years(gap))
        if left.sum() < 1e-6:
            return {}
        counted = len(self.within) == 2
        risk = self._risk(left, at_risk) if counted else ratio(left, at_risk, 0.0)
        moves = {"internal_risk": by_single_age(risk.clip(0, 1))}
        routes, count = self.inside.routes, len(self.inside.codes)
        if counted and count == 2 and np.allclose(*(a.sum(PERSONS) for a in (left, arrived[::-1]))):
            return moves
        if routes and count <= MOST_DESTINATIONS:
            return moves | {"destinations": self._destinations(routes)}
        if routes:
            self.problems.append(note("regional.pooled", most=MOST_DESTINATIONS))
        return moves | {"pool_shares": self._shares(arrived, smooth=counted)}

    def with_observed_shares(self, regions: Regions) -> Regions:
        """Add the net moves that make the shares by age change as they did in the base years.

        Counted moves need that only to undo their smoothing, and only where it shows every year.
        """
        settings, counted = self.settings, self.moves_are_counted
        years = self.gap.last(settings.moves_years).years if self.gap else ()
        if self.has_single_count:
            years = (self.parent.first_year - 1,)
        if not years or (
            counted and (len(years) < self.method.fewest_variance_years or not settings.smoothing)
        ):
            return regions
        parent, stocks = self._with_base_arrivals(), self.counts.stocks
        residuals = share_residuals(regions, parent, stocks, self.breaks, years, settings)
        if counted:
            net = residuals.recurring(self.method)
            if (persons := float(np.abs(net).sum() / 2)) < 1:
                return regions
            self.problems.append(note("regional.net_added", persons=persons, years=runs(years)))
        elif settings.smoothing and not self.has_single_count:
            net = residuals.smoothed(self.method)
        else:
            net = residuals.persons

        # The women who now move take some of the year's births with them.
        again = share_residuals(
            with_net_moves(regions, net, residuals, self.method),
            parent,
            stocks,
            self.breaks,
            years,
            settings,
        )
        net = net.copy()
        net[..., :1] -= (again.cohorts - residuals.cohorts)[..., :1]
        return with_net_moves(regions, net, replace(residuals, cohorts=again.cohorts), self.method)

    def _with_base_arrivals(self) -> Assumptions:
        """The parent area with the base years' arrivals, where those are counted by region.

        A region that gets many of them must feel it when the projection assumes more or fewer.
        """
        parent, changed = self.parent, {}
        for flow, field in (("immigration", "immigrants"), ("moves_in", "movers_in")):
            if flow in self.counts.flows and (assumed := getattr(parent, field)) is not None:
                counted = self._base_years(self.counts.flows[flow]).events
                first_year = assumed[parent.earlier_years].sum()
                changed[field] = assumed * ratio(counted.sum() / len(counted), first_year, 1.0)
        return replace(parent, **changed)

    def _risk(self, left: Array, at_risk: Array) -> Array:
        """The risk of moving to another region, graduated with all regions as the standard."""
        standard = self._profile(left.sum(axis=0), at_risk.sum(axis=0))
        if not self.settings.smoothing:
            return np.where(at_risk > 0, ratio(left, at_risk), standard)
        expected = at_risk * standard
        in_all = expected.sum(axis=PERSONS, keepdims=True)
        weight = smoothing.credibility(in_all, self.method.credible_events)
        return smoothing.smoothed(
            expected + weight * (left - expected),
            at_risk,
            standard,
            self.method.migration_stiffness,
        )

    def _profile(self, events: Array, at_risk: Array) -> Array:
        standard = standards.migration(events.shape[-1]) * np.ones_like(events)
        return np.maximum(
            smoothing.smoothed(events, at_risk, standard, self.method.migration_stiffness), 1e-12
        )

    def _shares(self, arrived: Array, *, smooth: bool = True) -> Schedule | None:
        """Each region's share of the arrivals by age. Where none came, that of all ages is used."""
        if not arrived.any():
            return None
        overall = arrived.sum(axis=PERSONS, keepdims=True) / arrived.sum()
        if smooth and self.settings.smoothing:
            everyone = arrived.sum(axis=0)
            standard = self._profile(everyone, np.ones_like(everyone))
            arrived = smoothing.smoothed(
                arrived, np.ones_like(arrived), standard, self.method.migration_stiffness
            )
        total = arrived.sum(axis=0)
        return by_single_age(np.where(total > 0, ratio(arrived, total), overall))

    def _destinations(self, moves: Moves) -> Schedule:
        """Where each region's movers go, by age band, for both sexes and origins together."""
        codes, open_age = self.inside.codes, self.parent.open_age
        ages = tuple(age for age in self.method.moving_bands if age <= open_age)
        yearly = single_ages.counts("moves_out", moves.counts, open_age, by_region=True)
        years = self.within["moves_out"].last(self.settings.moves_years).years
        weights = exposure.year_weights(len(years), self.settings.weighting)
        by_route = exposure.summed(np.stack([yearly[y].sum(axis=(1, 2)) for y in years]), weights)
        moved = np.zeros((len(codes), len(codes), len(ages)))
        ends = np.array([[codes.index(code) for code in route] for route in moves.routes])
        np.add.at(moved, tuple(ends.T), np.add.reduceat(by_route, ages, axis=-1))
        elsewhere = 1 - np.eye(len(codes))[..., None]
        moved *= elsewhere
        usual = elsewhere * (moved.sum(axis=0) + moved.sum(axis=(0, 2))[:, None] * 1e-6 + 1e-12)
        borrowed = (
            self.method.borrowed_movers if self.settings.smoothing else ~moved.any(1, keepdims=True)
        )
        moved += borrowed * usual / usual.sum(axis=1, keepdims=True)
        return Schedule((moved / moved.sum(axis=1, keepdims=True))[None, :, :, None, None], ages)

    def _warn_of_gaps(self, gap: Flow) -> None:
        """Warn of the regions whose counted events do not give their counted change."""
        persons, size = (a.sum(axis=PERSONS).mean(axis=0) for a in (gap.events, gap.at_risk))
        excess = np.abs(persons) / np.maximum(LARGE_GAP * size, MANY)
        if excess.max() > 1:
            worst = int(excess.argmax())
            values = {"region": self.inside.codes[worst], "persons": float(persons[worst])}
            self.problems.append(warning("regional.gap", count=int((excess > 1).sum()), **values))


def _split_bands(
    ages: tuple[int, ...], events: Array, expected: Array, limit: float
) -> tuple[int, ...]:
    """Split each age band while some region's level differs in it by `limit` standard errors."""
    events, expected = (counts.reshape(-1, counts.shape[-1]) for counts in (events, expected))
    found, pending = set(ages), list(zip(ages, (*ages[1:], events.shape[-1]), strict=True))
    while pending:
        first, stop = pending.pop()
        seen, usual = (counts[:, first:stop].cumsum(axis=-1) for counts in (events, expected))
        share = ratio(usual, usual[:, -1:], otherwise=0.0)
        variance = seen[:, -1:] * share * (1 - share) + 1
        errors = (np.abs(seen - seen[:, -1:] * share) / np.sqrt(variance))[:, :-1].max(axis=0)
        if errors.size and errors.max() > limit:
            age = first + int(errors.argmax()) + 1
            found.add(age)
            pending += [(first, age), (age, stop)]
    return tuple(sorted(found))
