"""Sub-areas that follow their dwellings, by moves between them. The parent area is unchanged.

As in London's housing-led model, a year is first projected by the trend. The dwellings then say
how many there is room for, and the difference is made up by moves.
"""

from typing import Any

import numpy as np

from scbproj.estimation.smoothing import moving_average
from scbproj.features.housing.existing_dwellings import dwellings_at_start
from scbproj.features.housing.housing_effect import HousingEffect, with_housing
from scbproj.features.housing.housing_gain import usual_movers
from scbproj.features.housing.housing_stock import stock_residents, vacancies
from scbproj.features.regions.regional_rates import regional_rates
from scbproj.features.regions.regional_start import SIMILAR_AGES, shares_of
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, Mask, open_risks, ratio, with_open_class
from scbproj.model.engine import step
from scbproj.model.indicators import total
from scbproj.model.outcome import Outcome
from scbproj.model.rates import Rates, yearly_rates
from scbproj.model.rules import RISKS

ADULTS = slice(19, None)
"""The ages that take up dwellings. Children come and go with them, and with the births."""
CLEARED = 0.5
"""An area that loses a larger share of its older dwellings is limited to what the rest held."""
_REGION = -4
_ROUNDS = 30


class AreaDwellings:
    """Gives each year's regional rates. Without dwellings by area they are `regional_rates`."""

    def __init__(self, assumptions: Assumptions, start: Array, parent: Outcome) -> None:
        """`start` is the regions' population, and `parent` the parent area's outcome."""
        assert assumptions.regions is not None
        self.regions, self.years, self.start = assumptions.regions, assumptions.years, start
        existing = dwellings_at_start(assumptions)
        if existing is None or len(existing) != len(start):
            existing = np.full(len(start), np.nan)
        self.counted: Mask = ~np.isnan(existing)
        effect = with_housing(assumptions).housing_effect
        self.plan = None
        if effect and any(effect.areas):
            self.plan = _PlanByArea(effect, assumptions, start, parent, existing)

    def rates(self, year: int, population: Array, parent_rates: Rates) -> Rates:
        rates = regional_rates(self.regions, year, population, parent_rates)
        plan, index = self.plan, self.years.index(year)
        if plan is None and not self.counted.any():
            return rates
        moves = at_start = new = gone = np.zeros_like(population)
        if plan:
            rates, moves = plan.moves(index, population, rates)
            at_start, new, gone = plan.new[0], plan.new[index + 1], plan.gone[index + 1]

        trend = step(population, rates)
        cohorts = with_open_class(trend.cohorts)
        in_older = np.maximum(trend.population + moves - new, 0.0)
        givers = shares_of(in_older, shares_of(trend.population, np.array(1 / len(population))))
        moves = moves - moves.sum(axis=_REGION) * givers
        if self.counted.any():
            before_demolition = trend.population + moves - new + gone
            lacking = self._adults_lacking(before_demolition, self.start - at_start)
            # A new area has no older dwellings, only rounding errors that must not be scaled up.
            has_older = np.expand_dims(total(in_older[..., ADULTS]) >= 1, PERSONS)
            moves = moves + _moves_of_adults(lacking, has_older * in_older * _mobility(rates))
        with_moves = _with_moves(rates, moves, cohorts)

        cleared = _persons(gone) > CLEARED * _persons(self.start)
        if not cleared.any():
            return with_moves
        wanted = step(population, with_moves).population
        room = _persons(np.maximum(self.start - gone - at_start, 0.0))
        overfull = cleared & (_persons(wanted - new) > room)
        if not overfull.any():
            return with_moves
        # Those who arrive cannot move on in the same year, so fewer must come.
        left = ratio(room + _persons(new), _persons(self.start), otherwise=1.0)
        rates = _with_fewer_arrivals(rates, np.where(overfull, left.clip(max=1), 1.0))
        moves = _within_room(wanted, new, room, overfull) - step(population, rates).population
        return _with_moves(rates, moves, cohorts)

    def _adults_lacking(self, residents: Array, at_start: Array) -> Array:
        """The adults that each area lacks, to keep its share of those in the older dwellings.

        Areas without a count share what is left, in proportion to their own trend.
        """
        now, before = total(residents[..., ADULTS]), total(at_start[..., ADULTS])
        follows = self.counted | (total(self.start) < 1)
        lacking = np.where(follows, before * ratio(now.sum(), before.sum(), 1.0) - now, 0.0)
        others = np.maximum(now, 0.0) * (follows.all() | ~follows)
        return np.asarray(lacking - lacking.sum() * ratio(others, others.sum(), otherwise=0.0))


class _PlanByArea:
    """Who lives in the plan's dwellings, and who lived in those that it demolishes."""

    def __init__(
        self,
        effect: HousingEffect,
        assumptions: Assumptions,
        start: Array,
        parent: Outcome,
        existing: Array,
    ) -> None:
        regions, movers = assumptions.regions, usual_movers(assumptions)
        assert regions is not None
        self.regions, self.residents = regions, effect.residents
        self.scenario_factor = np.ones_like(movers)
        """The factor that the scenario rows put on the parent area's movers in."""
        if parent.moves_in is not None:
            self.scenario_factor = open_risks(ratio(parent.moves_in, with_open_class(movers), 1.0))

        in_area = np.equal.outer(np.array(regions.codes), np.array(effect.areas)).astype(float)
        completed = np.concatenate([effect.earlier, effect.built + effect.demolished])
        completed = in_area @ effect.by_year_filled(completed)
        earlier = len(effect.earlier)
        of_movers, of_population = (
            np.concatenate([np.repeat(before, earlier, axis=0), projected])
            for before, projected in (
                (movers[:1], movers),
                (parent.population[:1], parent.population[1:]),
            )
        )
        demolished = np.zeros((len(completed), *completed.shape))
        by_year = effect.by_year_filled(effect.planned_demolished)
        demolished[earlier:] = in_area @ by_year.cumsum(axis=0)
        new = stock_residents(completed, effect.types, of_movers, of_population, demolished)
        self.completed = completed[earlier:]
        self.new = new[earlier - 1 :]
        """`(year, region, origin, sex, age)`, from the base year on, as is `gone`."""
        self.gone = (
            _demolished_share(in_area @ effect.older_demolished, effect, start, existing) * start
        )

        # Moves by area come from the base years, and hold what the plan's dwellings drew then.
        self.base, self.base_moves = np.zeros_like(completed[0]), np.zeros_like(start)
        shares = regions.immigrant_shares if parent.moves_in is None else regions.mover_shares
        if shares or regions.internal_risk:
            weights, has_break = _base_weights(effect, assumptions)
            self.base = np.where(has_break[:, None], 0.0, in_area @ effect.base)
            first_year, parent_rates = assumptions.first_year, next(yearly_rates(assumptions))
            rates = regional_rates(regions, first_year, start, parent_rates)
            for year, weight in zip(effect.base_weights, weights, strict=True):
                at = earlier - (first_year - year)
                before = new[at - 1] if at else np.zeros_like(start)
                arrivals = self._arrivals(before, self._first(0, completed[at]), start, rates)
                self.base_moves += np.expand_dims(weight, PERSONS) * vacancies(
                    before, new[at], arrivals
                )
                self.base += (has_break * weight)[:, None] * completed[at]

    def moves(self, index: int, population: Array, rates: Rates) -> tuple[Rates, Array]:
        """Rates with the first residents in their areas, and the net moves still needed there."""
        first = self._first(index, self.completed[index])
        before, after = self.new[index : index + 2] - self.gone[index : index + 2]
        if rates.movers_in is None:  # net migration has no movers to place, so all are net moves
            arrivals = self._arrivals(before, first, population, rates)
            return rates, vacancies(before, after, arrivals) - self.base_moves

        placed = first - self._first(index, self.base)
        movers, factor = rates.movers_in.sum(axis=_REGION), self.scenario_factor[index]
        shares = ratio(rates.movers_in, movers, otherwise=0.0)
        by_area = shared_movers(movers, shares, placed)
        others = shares * (factor * movers - placed.sum(axis=_REGION))
        misplaced = with_open_class(placed + others - factor * by_area)
        arrivals = self._arrivals(before, first, population, rates._replace(movers_in=others))
        moves = vacancies(before, after, arrivals) - self.base_moves + misplaced
        return rates._replace(movers_in=by_area), moves

    def _first(self, index: int, dwellings: Array) -> Array:
        """The first residents of `(region, type)` new dwellings."""
        return np.tensordot(dwellings, self.residents[index], axes=1)

    def _arrivals(self, residents: Array, first: Array, population: Array, rates: Rates) -> Rates:
        """Rates for these residents alone, who draw newcomers where no shares are given."""
        like, everybody = (
            moving_average(persons.sum(axis=-2, keepdims=True), SIMILAR_AGES)
            for persons in (residents, population.sum(axis=_REGION))
        )
        share = open_risks(ratio(like, everybody, otherwise=0.0))
        from_abroad = share * (self.regions.immigrant_shares is None)
        from_country = share * (self.regions.mover_shares is None)
        movers = rates.movers_in
        net = None if rates.net_migrants is None else rates.net_migrants.sum(axis=_REGION)
        return rates._replace(
            immigrants=rates.immigrants.sum(axis=_REGION) * from_abroad,
            movers_in=None if movers is None else movers.sum(axis=_REGION) * from_country + first,
            net_migrants=None if net is None else net * np.where(net < 0, share, from_abroad),
        )


def _base_weights(effect: HousingEffect, assumptions: Assumptions) -> tuple[Array, Mask]:
    """The weights of `(base year, region)` in the regions' moves, and which ones have a break.

    The estimate leaves a break's year out, so that year's building is not in the region's moves.
    """
    assert assumptions.regions is not None
    breaks = assumptions.basis.regional_breaks if assumptions.basis else {}
    codes, years = assumptions.regions.codes, effect.base_weights
    left_out = np.array([[year in breaks.get(code, ()) for code in codes] for year in years])
    weights = ~left_out * np.array([*years.values()])[:, None]
    return ratio(weights, weights.sum(axis=0), otherwise=0.0), left_out.sum(axis=0) > 0


def shared_movers(movers_in: Array, shares: Array, placed: Array) -> Array:
    """One year's movers by area: those `placed` there, and the area's share of the rest.

    An area cannot lose more movers than it has; what it cannot lose is taken from the others.
    """
    rest = movers_in - placed.sum(axis=_REGION)
    wanted = np.maximum(placed + shares * rest, 0.0)
    return np.asarray(wanted * ratio(movers_in, wanted.sum(axis=_REGION), otherwise=0.0))


def _demolished_share(
    demolished: Array, effect: HousingEffect, start: Array, existing: Array
) -> Array:
    """The share of each area's start population whose dwellings are gone, from the base year on."""
    so_far = np.concatenate([np.zeros_like(demolished[:1]), demolished.cumsum(axis=0)])
    persons = so_far @ np.array([kind.persons for kind in effect.types])
    by_persons = ratio(persons, total(start), otherwise=0.0)
    share = np.where(existing > 0, ratio(so_far.sum(axis=-1), existing), by_persons)
    return np.expand_dims(share.clip(max=1), PERSONS)


def _persons(population: Array) -> Array:
    """Each area's total, ready to broadcast."""
    return np.asarray(population.sum(axis=PERSONS, keepdims=True))


def _within_room(population: Array, new: Array, room: Array, overfull: Mask) -> Array:
    """Leave each overfull area its `new` residents and `room` persons more, and move the rest."""
    older = np.maximum(population - new, 0.0)
    leaving = overfull * (population - new - older * ratio(room, _persons(older), otherwise=0.0))
    others = shares_of(~overfull * population, np.zeros(()))
    return np.asarray(population - leaving + leaving.sum(axis=_REGION) * others)


def _with_fewer_arrivals(rates: Rates, factors: Array) -> Rates:
    """Multiply each area's arrivals by its factor, and send the rest to the other areas."""

    def redirected(arrivals: Array) -> Array:
        coming = arrivals.clip(min=0)
        others = shares_of(coming * (factors == 1), ratio(factors, factors.sum(), 1 / len(factors)))
        turned_away = coming * (1 - factors)
        return np.asarray(arrivals - turned_away + turned_away.sum(axis=_REGION) * others)

    changed: dict[str, Any] = {
        name: redirected(getattr(rates, name))
        for name in ("immigrants", "movers_in", "net_migrants")
        if getattr(rates, name) is not None
    }
    if usual := rates.destinations:
        changed["destinations"] = lambda leavers, ages: redirected(usual(leavers, ages))
    return rates._replace(**changed)


def _mobility(rates: Rates) -> Array:
    """The risk of moving out at each age, or the same tiny one for all where nobody moves."""
    risks = (risk for risk in (rates.move_out_risk, rates.internal_risk) if risk is not None)
    return sum((risk[..., :-1] for risk in risks), np.array(1e-9))


def _moves_of_adults(lacking: Array, mobile: Array) -> Array:
    """Net moves that give each area the adults it lacks, and sum to 0 in every cell.

    An area gains or loses in proportion to its own `mobile` residents, and so keeps its character.
    """
    shares, adults = shares_of(mobile, np.zeros(())), total(mobile[..., ADULTS])
    pull, moves = np.zeros(len(lacking)), np.zeros_like(mobile)
    for _ in range(_ROUNDS):
        left = lacking - total(moves[..., ADULTS])
        if np.abs(left).max() < 1e-6:
            break
        pull += ratio(left, adults, otherwise=0.0)
        wanted = mobile * np.expand_dims(pull, PERSONS)
        moves = wanted - wanted.sum(axis=_REGION) * shares
    return moves


def _with_moves(rates: Rates, moves: Array, cohorts: Array) -> Rates:
    """Rates under which the areas that lose send to those that gain, as far as they can."""
    usual_risk = np.zeros(()) if rates.internal_risk is None else rates.internal_risk
    risks = (getattr(rates, name) for name in RISKS)
    room = np.maximum(1 - sum((risk for risk in risks if risk is not None), usual_risk), 0.0)
    gains = np.maximum(moves, 0.0)
    losses = np.maximum(-moves, 0.0) * gains.any(axis=_REGION)
    added_risk = np.minimum(open_risks(ratio(losses, cohorts, otherwise=0.0)), room)
    added_part = ratio(added_risk, usual_risk + added_risk, otherwise=0.0)
    shares, usual = open_risks(shares_of(gains, np.zeros(()))), rates.destinations

    def destinations(leavers: Array, ages: slice) -> Array:
        added = leavers * added_part[..., ages]
        arrivals = added.sum(axis=_REGION, keepdims=True) * shares[..., ages]
        return np.asarray(arrivals + usual(leavers - added, ages) if usual else arrivals)

    return rates._replace(internal_risk=usual_risk + added_risk, destinations=destinations)
