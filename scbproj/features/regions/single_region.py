"""One region's results, as those of an area of its own."""

from dataclasses import replace
from typing import Any

import numpy as np

from scbproj.features.november.november_pattern import without_count
from scbproj.features.regions.region_data import Regions
from scbproj.features.regions.regional_projection import Regional
from scbproj.features.regions.regional_rates import own_rates, regional_rates, with_capped_risks
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import (
    WOMEN,
    Array,
    aged,
    mean_women,
    open_counts,
    open_risks,
    ratio,
    with_open_class,
)
from scbproj.model.budget import whole_persons_by_area
from scbproj.model.names import region_key
from scbproj.model.outcome import Outcome
from scbproj.model.provenance import Remarks
from scbproj.model.rates import yearly_rates
from scbproj.model.results import Results
from scbproj.model.rules import RISKS
from scbproj.problems import InputError, error, note

MOST_NAMED = 10


def domestic(outcome: Outcome) -> Outcome:
    """Moves between the regions counted with those to and from the rest of the country."""
    if outcome.internal_in is None or outcome.internal_out is None:
        return outcome
    moves_in, moves_out = (
        internal if other is None else internal + other
        for internal, other in (
            (outcome.internal_in, outcome.moves_in),
            (outcome.internal_out, outcome.moves_out),
        )
    )
    return replace(
        outcome, moves_in=moves_in, moves_out=moves_out, internal_in=None, internal_out=None
    )


def for_region(results: Results, code: str) -> Results:
    """The region or group with this code or name, with assumptions that give its results alone."""
    regional = results.regional
    if regional is None:
        raise InputError([error("regions.none")])
    label, positions = _chosen(regional.regions, code)
    outcome = domestic(regional.outcome.map(lambda counts: counts[:, positions].sum(axis=1)))
    parent = results.effective
    notes = ["regions.single"]
    if len(positions) > 1:
        notes.append("regions.single_group")
    remarks = parent.remarks
    assumptions = Assumptions(
        first_year=parent.first_year,
        last_year=parent.last_year,
        start=outcome.population[0],
        fertile_ages=parent.fertile_ages,
        boys_share=parent.boys_share,
        foreign_child_share=parent.foreign_child_share,
        # The title is sent on, so it says that this is a scenario, in a word of both languages.
        title=" – ".join(filter(None, (label, parent.title, results.scenario and "scenario"))),
        **_schedules(outcome, _assumed(parent, regional, positions)),
        remarks=Remarks(remarks.source, remarks.modelled),
        age_groups=parent.age_groups,
        november=without_count(results.given.november),
        uncertainty=parent.uncertainty,
        provenance=parent.provenance,
    )
    by_age = regional.outcome.population.sum(axis=(-3, -2))
    members = np.isin(range(len(regional.regions.codes)), positions)
    return Results(
        given=assumptions,
        effective=assumptions,
        outcome=outcome,
        scenario=results.scenario,
        region=label,
        among_regions=whole_persons_by_area(by_age, members[None])[:, 0],
        problems=(*results.problems, *(note(key, region=label) for key in notes)),
    )


def death_risks(results: Results, regional: Regional) -> Array:
    """`(projected year, region, origin, sex, age 0 … w + 1)`, as they came out in the joint run."""
    parent, outcome = results.effective, regional.outcome
    assumed = [
        own_rates(regional.regions, "death_risk", rates.death_risk, year, parent.open_age)
        for year, rates in zip(parent.years, yearly_rates(parent), strict=True)
    ]
    cohorts, net = _at_risk(outcome)
    risks = np.reshape(np.array(assumed), (len(cohorts), -1, *cohorts.shape[2:])).clip(max=1)
    return _fitted(risks, outcome.deaths, cohorts if net is None else cohorts + net / 2).clip(0, 1)


def _chosen(regions: Regions, typed: str) -> tuple[str, list[int]]:
    """The label, and the places on the region axis. A region goes before a group of its name."""
    if (position := regions.position(typed)) is not None:
        return regions.labels[position], [position]
    if positions := regions.positions(typed):
        return next(n for n in regions.groups if region_key(n) == region_key(typed)), positions
    labels = [*regions.labels, *regions.groups]
    some = labels if len(labels) <= MOST_NAMED else [*labels[:MOST_NAMED], "…"]
    raise InputError([error("regions.not_among", found=typed, regions=some)])


def _assumed(parent: Assumptions, regional: Regional, positions: list[int]) -> dict[str, Array]:
    """The regions' mean rates and risks by year, before any scaling to the parent area."""
    yearly: dict[str, list[Array]] = {name: [] for name in ("fertility", *RISKS)}
    populations = regional.outcome.population
    for year, population, rates in zip(
        parent.years, populations, yearly_rates(parent), strict=False
    ):
        rates, _ = with_capped_risks(
            regional_rates(regional.regions, year, population, rates), population
        )
        if rates.internal_risk is not None:
            leaving = 0 if rates.move_out_risk is None else rates.move_out_risk
            rates = rates._replace(move_out_risk=rates.internal_risk + leaving)
        cohorts = aged(population[positions]) + 1e-9  # an even mean where there is nobody
        for name, kept in yearly.items():
            if (values := getattr(rates, name)) is not None:
                weights = cohorts[..., WOMEN:, :] if name == "fertility" else cohorts
                own = np.broadcast_to(values, (len(population), *weights.shape[1:]))[positions]
                kept.append((own * (weights / weights.sum(axis=0))).sum(axis=0))
    return {name: np.stack(kept) for name, kept in yearly.items() if kept}


def _at_risk(outcome: Outcome) -> tuple[Array, Array | None]:
    """The cohorts and their net migrants, at the ages 0 … w + 1."""
    cohorts = aged(outcome.population[:-1])
    cohorts[..., :1] = outcome.newborns
    if outcome.net_migration is None:
        return cohorts, None
    net = open_counts(outcome.net_migration)
    older = ratio(cohorts[..., -1], cohorts[..., -2:].sum(axis=-1), otherwise=0.0) * net[..., -2]
    net[..., -2:] += np.stack([-older, older], axis=-1)
    return cohorts, net


def _schedules(outcome: Outcome, assumed: dict[str, Array]) -> dict[str, Any]:
    """The assumed rates, scaled to the events that they came to, and the arrivals."""
    women = mean_women(outcome.population[:-1], outcome.population[1:])
    cohorts, net = _at_risk(outcome)
    exposed = cohorts if net is None else cohorts + net / 2
    arrivals = {"immigrants": outcome.immigration, "movers_in": outcome.moves_in}
    counts = {name: open_counts(flow) for name, flow in arrivals.items() if flow is not None}

    events = (outcome.deaths, outcome.emigration, outcome.naturalised, outcome.moves_out)
    shaped, even = {}, {}
    for name, happened in zip(RISKS, events, strict=True):
        if happened is not None:
            at_risk = exposed if name == "death_risk" else cohorts
            shaped[name] = _fitted(assumed.get(name, np.zeros(1)), happened, at_risk)
            even[name] = _fitted(np.ones(1), happened, at_risk, otherwise=0.0)
    # The two cohorts of the open class share one risk if their own would be impossible.
    impossible = sum(shaped.values(), np.zeros(())) > 1
    impossible[..., -2:] = impossible[..., -2:].any(axis=-1, keepdims=True)
    impossible &= open_risks(with_open_class(cohorts)) > 0
    risks = {name: np.where(impossible, even[name], shaped[name]).clip(0, 1) for name in shaped}
    rounding = np.maximum(sum(risks.values(), np.zeros(())), 1)  # of a cohort that all but empties
    risks = {name: risk / rounding for name, risk in risks.items()}
    fertility = _fitted(assumed["fertility"], outcome.births, open_counts(women))
    return {"fertility": fertility, "net_migrants": net, **risks, **counts}


def _fitted(rates: Array, events: Array, at_risk: Array, otherwise: float = 1.0) -> Array:
    """Rates that give these events: scaled where they give any, and else the events' own rate."""
    expected = with_open_class(rates * at_risk)
    scaled = rates * open_risks(ratio(events, expected, otherwise))
    crude = open_risks(ratio(events, with_open_class(at_risk), otherwise=0.0))
    return np.where(open_risks((expected == 0) & (events > 0)), crude, scaled)
