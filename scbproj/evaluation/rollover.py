"""Next year's round: a new estimate, with what the analyst added to the last one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scbproj.catalogue import Word
from scbproj.estimation.edits import edited
from scbproj.estimation.estimate import Estimate
from scbproj.estimation.method import MethodName
from scbproj.estimation.settings import Basis, Settings
from scbproj.evaluation.followup import OTHER_AREA, REVISED
from scbproj.features.compute import compute
from scbproj.features.housing.completed_dwellings import with_completed
from scbproj.features.housing.housing_plan import Building
from scbproj.features.last_round.kept_forecast import last_round_of
from scbproj.features.november.november_pattern import carried_november
from scbproj.features.regions.estimating.area_and_regions import area_study, estimate
from scbproj.features.regions.estimating.regional_edits import Changes, by_part, regional_edits
from scbproj.features.regions.estimating.regional_estimate import carried
from scbproj.features.regions.estimating.within_parent import estimate_within_parent
from scbproj.features.registry import FEATURES
from scbproj.features.scenarios.scenario_rows import MAIN, Scenarios
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Mask
from scbproj.model.history import History
from scbproj.model.results import Results
from scbproj.problems import InputError, Place, Problem, error, in_file, note, raise_errors, warning


@dataclass(frozen=True, eq=False)
class Rollover:
    old: Assumptions
    new: Estimate
    """Its assumptions have the old round's optional sheets."""
    edits: dict[str, Mask]
    """The old round's cells that were changed by hand, by the name of their array."""
    regional_edits: dict[str, Changes]
    """The same for the regions, if they were estimated anew."""
    problems: tuple[Problem, ...]
    """About what was carried over, and what was not."""


def roll_over(
    old: Results,
    history: History,
    last_year: int | None = None,
    regional: History | None = None,
    regional_file: str = "",
    this_year: int | None = None,
    completed: Sequence[Building] = (),
) -> Rollover:
    """Estimate a new round, as long as the old one unless `last_year` is given.

    `regional` is the regions' history, where that is not the parent area's. `this_year` is the
    calendar's: a population at its end or later is refused as not yet observed. `completed`
    has the dwellings that came with the history.
    """
    given, basis = old.given, old.given.basis
    settings, problems = _settings(history, basis)
    first = area_study(history, replace(settings, last_year=None), this_year).years[0]
    refusals = [
        *_unobserved(history, first - 1, given, this_year),
        *_other_population(old, history, first),
    ]
    raise_errors(refusals)
    problems += refusals

    last_year = last_year or max(first + len(given.years) - 1, settings.last_year or 0)
    new = estimate(history, settings.with_last_year(last_year), this_year)
    if regional:
        new = _split(new, regional, regional_file, given, settings.method, this_year)
    prints = basis.fingerprints if basis else {}
    regions = new.assumptions.regions
    if first == given.first_year:
        renewed = edited(new.assumptions, prints) or (regions and regional_edits(regions, prints))
        if not (prints and renewed):
            raise InputError([error("rollover.no_new_year", year=first - 1, next=first)])
        problems.append(warning("rollover.same_year", year=first - 1))

    rolled = carry_over(given, new, problems, completed)
    kept = replace(rolled.new.assumptions, last_round=last_round_of(old, first))
    return replace(rolled, new=replace(rolled.new, assumptions=kept))


def carry_over(
    given: Assumptions,
    new: Estimate,
    found: Sequence[Problem] = (),
    completed: Sequence[Building] = (),
) -> Rollover:
    """The new estimate, with what the analyst added to the old assumptions."""
    problems, first = list(found), new.assumptions.first_year
    prints, regions = given.basis.fingerprints if given.basis else {}, new.assumptions.regions
    carried = _carried(given, new.assumptions, problems)
    if carried.housing and carried.housing.rows:
        plan, of_completed = with_completed(carried.housing, given.first_year, completed)
        carried = replace(carried, housing=plan)
        problems += of_completed
    problems += _left_behind(given, carried)
    problems += _passed_rows(given, first)
    try:
        warned = [p for p in compute(carried).problems if p.code != "estimate.repeated"]
        problems += map(_without_level_cell, warned)
    except InputError as refused:  # the new workbook is where these are best mended
        problems += [replace(found, severity="warning") for found in refused.problems]
        problems.append(warning("rollover.must_mend"))
    before = given.regions
    # The first year has just been checked again, with the analyst's rows.
    estimated = tuple(p for p in new.problems if p.code != "estimate.first_year")
    return Rollover(
        old=given,
        new=replace(new, assumptions=carried, problems=estimated),
        edits=edited(given, prints),
        regional_edits=regional_edits(before, prints) if before and regions and prints else {},
        problems=tuple(problems),
    )


def _without_level_cell(problem: Problem) -> Problem:
    """Drop the cell from a problem on the sheet of levels, whose years move in the new round."""
    is_level = problem.code.startswith("levels.")
    return replace(problem, place=Place(problem.place.sheet)) if is_level else problem


def _settings(history: History, basis: Basis | None) -> tuple[Settings, list[Problem]]:
    """The new round's settings: the history's, or the old round's if it sets only years."""
    own, old = history.settings or Settings(), basis.settings if basis else Settings()
    if not own.chosen():
        kept = replace(old, first_year=own.first_year, last_year=own.last_year, places=own.places)
        problems = [note("rollover.old_settings")]
    else:
        dropped = [warning("rollover.settings_dropped")] if old.chosen() - own.chosen() else []
        kept, problems = own, [note("rollover.own_settings"), *dropped]

    # The method changes only when the history names another one.
    is_named = own.method is not None and not own.method_implied
    method = own.method if is_named else old.method or own.method
    kept = replace(kept, method=method, method_implied=False)
    if old.method and method != old.method:
        problems.append(warning("rollover.method_changed"))
    elif method == "long_run_means":
        problems.append((note if is_named else warning)("rollover.newer_method"))
    return kept, problems


def _split(
    new: Estimate,
    regional: History,
    file: str,
    old: Assumptions,
    method: MethodName | None,
    this_year: int | None,
) -> Estimate:
    """Estimate the regions from their own history, from the same day and by the same method."""
    first = new.assumptions.first_year
    settings = replace(regional.settings or Settings(), first_year=first, method=method)
    try:
        raise_errors(_unobserved(regional, first - 1, old, this_year))
        parent = replace(new.assumptions, regions=None)
        assumptions, found = estimate_within_parent(replace(regional, settings=settings), parent)
    except InputError as refused:
        refused.file = file
        raise
    return replace(new, assumptions=assumptions, problems=(*new.problems, *in_file(found, file)))


def _unobserved(
    history: History, year: int, old: Assumptions, this_year: int | None
) -> Iterator[Problem]:
    """Why the population at the end of `year` cannot be the new round's observed start."""
    population = history.measures.get("population")
    if year < old.first_year - 1:
        yield error("rollover.no_new_year", year=year, next=old.first_year)
    elif population is None or year not in population.years:
        yield error("rollover.not_counted", year=year)
    elif not history.modelled:
        if this_year and year >= this_year:
            yield error("rollover.future", year=year)
        elif (population.values[population.years.index(year)] % 1 > 0).any():
            yield error("rollover.fractions", year=year)


def _other_population(old: Results, history: History, first: int) -> Iterator[Problem]:
    """Refuse a history of another area, or one that holds the old round's own results."""
    population, years = history.measures.get("population"), old.outcome.population_years
    if population is None:
        return
    counted = dict(zip(population.years, population.values.sum(axis=(1, 2)), strict=True))
    known = [year for year in years if year in counted and not np.isnan(counted[year]).any()]
    projected = dict(zip(years, old.outcome.population.sum(axis=1), strict=True))
    for year in known[:1]:
        found, had = float(counted[year].sum()), float(projected[year].sum())
        off = abs(found - had) / max(found, had, 1.0)
        if off > OTHER_AREA:
            yield error("rollover.other_area", year=year, found=found, had=had)
        elif off > REVISED and year == years[0]:
            yield warning("rollover.revised", year=year, found=found, had=had)
    year = first - 1
    comparable = year in known and year > years[0] and counted[year].shape == projected[year].shape
    if comparable and np.abs(counted[year] - projected[year]).max() < 1:
        yield error("rollover.projected", year=year)


def _carried(old: Assumptions, new: Assumptions, problems: list[Problem]) -> Assumptions:
    own = {f.name: getattr(old, f.name) for f in FEATURES if not f.estimated}
    kept = replace(new, **own, november=carried_november(old, new, problems))
    outside = {**(new.outside_forecasts or {}), **(old.outside_forecasts or {})}
    kept = replace(kept, outside_forecasts=outside or None)
    if plan := old.housing:
        problems += plan.offer_of_measured_gain()
        kept = replace(kept, housing=plan.rolled(old.first_year, new.first_year))
    before, now = old.regions, new.regions
    if before and now is None:
        if new.first_year > old.first_year:
            problems.append(warning("rollover.old_regions", year=new.first_year - 1))
        kept = replace(kept, basis=_with_old_regions(old, new))
    elif before and now:
        gone = [c for c in before.codes if now.position(c) is None and c not in before.empty]
        if gone:
            problems.append(warning("rollover.regions_gone", regions=gone))
    return replace(kept, regions=carried(before, now), title=old.title or new.title)


def _with_old_regions(old: Assumptions, new: Assumptions) -> Basis | None:
    """The new record, with the old one's part on the regions. The results quote its reasons."""
    before, now = old.basis, new.basis
    if now is None:
        return None
    reasons = dict(now.reasons)
    if new.first_year > old.first_year:
        reasons["region"] = Word("reasons.old_regions", {"year": new.first_year - 1})
    elif before and "region" in before.reasons:
        reasons["region"] = before.reasons["region"]
    regional = by_part(before.fingerprints if before else {})[1]
    prints, breaks = {**now.fingerprints, **regional}, before.regional_breaks if before else {}
    return replace(now, reasons=reasons, fingerprints=prints, regional_breaks=breaks)


def _left_behind(old: Assumptions, new: Assumptions) -> Iterator[Problem]:
    """What the old round had and the new one lacks, other than its edited cells."""
    before, now, provenance = old.basis, new.basis, old.provenance
    if before is None or not before.fingerprints:
        yield warning("rollover.not_estimated")
    elif now and before.settings.method == now.settings.method and before.revision < now.revision:
        yield warning("rollover.method_revised")
    for key in before.modules if before and now else ():
        if now and key not in now.modules:
            yield warning(f"rollover.without_{key}")
    if abs(old.boys_share - new.boys_share) > 0.0005:
        yield warning("rollover.boys_share", old=old.boys_share, new=new.boys_share)
    if old.foreign_child_share:
        yield warning("rollover.foreign_child_share", share=old.foreign_child_share)
    if provenance and provenance.unused_sheets:
        yield warning("rollover.own_sheets", names=provenance.unused_sheets)


def _passed_rows(old: Assumptions, first: int) -> Iterator[Problem]:
    """Warn of factors on years now observed, whose effect is partly in the estimate already."""
    passed = range(old.first_year, first)
    for row in (old.scenarios or Scenarios(())).of(MAIN) if passed else ():
        if row.factor is not None and row.years(passed) and (row.last_year or first) >= first:
            yield warning("rollover.factor_passed", says=row.words(), years=row.years(passed))
