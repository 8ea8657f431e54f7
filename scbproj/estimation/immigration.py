"""Immigration by group of countries, with family streams, and return migration (SCB ch. 5)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from scbproj.estimation.counts import Flow
from scbproj.estimation.migration import by_age
from scbproj.estimation.modules import GroupImmigration, GroupLevel, GroupLevels, ReturnRates
from scbproj.estimation.study import Study
from scbproj.model import engine
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import NATIVE, Array, aged, open_counts, ratio, with_open_class
from scbproj.model.rates import Rates
from scbproj.problems import InputError, error, note, raise_errors


def by_group(study: Study) -> dict[str, Array]:
    """Each group's immigrants as `(year, sex, age 0 … w + 1)`; none where the module is off."""
    flow = study.counts.flows.get("immigration")
    data = study.use(GroupImmigration) if flow else None
    if flow is None or data is None:
        return {}
    chosen = study.use(GroupLevels)
    levels = {row.group: row for row in chosen.rows} if chosen else {}
    problems = [
        error("estimate.unknown_group", row.place, group=name, known=list(data.parts))
        for name, row in levels.items()
        if name not in data.parts
    ]
    if study.settings.long_run_immigration is not None:
        problems.append(
            error("estimate.level_by_group", study.settings.place("long_run_immigration"))
        )
    raise_errors(problems)
    foreign = Flow(flow.years, flow.events[:, -1:], flow.at_risk[:, -1:])
    study.reasons.pop("immigration", None)
    study.explain("immigration", "groups", year=study.long_run_year)
    return {
        name: _group(study, part, levels.get(name, GroupLevel(name)))
        for name, part in study.parts(data, "immigration", foreign, len(flow.years)).items()
    }


def with_family(own: Array, earlier: Mapping[int, float], years: range, level: GroupLevel) -> Array:
    """A group's yearly totals: its own stream, and relatives of all who came `lag` years before."""
    totals = dict(earlier)
    for year, arrivals in zip(years, own, strict=True):
        totals[year] = arrivals + level.family_share * _nearest(totals, year - level.lag)
    return np.array([totals[year] for year in years])


def _nearest(totals: Mapping[int, float], year: int) -> float:
    return totals[min(totals, key=lambda known: abs(known - year))]


def _group(study: Study, flow: Flow, level: GroupLevel) -> Array:
    settings = study.settings
    totals = dict(zip(flow.years, flow.events.sum(axis=(1, 2, 3)).tolist(), strict=True))
    family = [level.family_share * _nearest(totals, year - level.lag) for year in flow.years]
    own = np.maximum(np.array(list(totals.values())) - family, 0.0)
    stream = Flow(flow.years, own, np.ones_like(own))
    present = float(stream.last(settings.moves_years).pooled(settings.weighting))
    long_run = level.long_run
    if long_run is None:
        long_run = float(stream.last(settings.long_run_years).pooled())
    path = present + study.progress().ravel() * (long_run - present)

    profile = by_age(study, "immigration", flow.last(settings.moves_years))[0]
    if path.any() and not profile.any():
        raise InputError([error("estimate.nothing_to_scale", level.place)])
    values = {"group": level.group, "present": present, "level": long_run}
    study.explain("immigration", "group", **values)
    if level.family_share:
        study.explain("immigration", "family", percent=100 * level.family_share, lag=level.lag)
    yearly = with_family(path, totals, study.years, level)
    return open_counts(yearly[:, None, None] * ratio(profile, profile.sum(), 0.0))


def with_returns(study: Study, assumptions: Assumptions) -> Assumptions:
    """The native-born immigrants as those who return, of the earlier emigrants."""
    flow = study.counts.flows.get("emigration")
    rates = study.use(ReturnRates) if flow and study.origins == 2 else None
    if flow is None or rates is None:
        return assumptions
    shares = np.zeros(max(row.years_abroad.stop for row in rates.rows))
    for row in rates.rows:
        shares[row.years_abroad] = row.share
    if shares.sum() > 1 + 1e-9:
        total = 100 * shares.sum()
        raise InputError([error("estimate.returns_sum", rates.rows[0].place, percent=total)])

    # `abroad[d]` left d years before the coming one, and has aged since.
    abroad = np.zeros((len(shares), 2, study.open_age + 1))

    def leave(emigrants: Array) -> None:
        abroad[0] = emigrants
        abroad[1:] = with_open_class(aged(abroad[:-1]))

    before = range(study.years[0] - len(shares) + 1, study.years[0])
    for year in before:
        leave(flow.events[np.abs(np.array(flow.years) - year).argmin(), NATIVE])
    if not set(before) <= set(flow.years):
        study.problems.append(note("estimate.emigrants_before", years=before))

    def steer(year: int, population: Array, yearly: Rates) -> Rates:
        immigrants = yearly.immigrants.copy()
        immigrants[NATIVE] = open_counts(np.tensordot(shares, abroad, axes=1))
        return yearly._replace(immigrants=immigrants)

    schedule = assumptions.immigrants.copy()
    for index, result in enumerate(
        engine.project_years(assumptions, steer=steer), assumptions.earlier_years
    ):
        schedule[index] = result.rates.immigrants
        leave(with_open_class(result.exits.emigrants[NATIVE]))
    study.explain("immigration", "returns", percent=100 * shares.sum(), years=len(shares) - 1)
    return replace(assumptions, immigrants=schedule)
