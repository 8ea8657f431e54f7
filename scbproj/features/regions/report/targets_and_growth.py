"""The regions against their targets, and where their rates would lead in the very long run."""

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, Page, Table, year_column
from scbproj.features.regions.region_data import Target
from scbproj.features.regions.regional_projection import Regional
from scbproj.features.regions.stable_population import Stable, stable_growth
from scbproj.model.age_groups import BROAD, fitted_set, persons_by_group
from scbproj.model.axes import ratio
from scbproj.model.indicators import total

MOST_ACROSS = 25
"""The most regions whose years lived are shown region by region."""


def targets(regional: Regional, language: Language) -> list[Page]:
    regions, years = regional.regions, regional.outcome.population_years
    if not regions.targets:
        return []
    at = [regions.codes.index(target.code) for target in regions.targets]
    projected = [
        float(regional.outcome.population[years.index(target.year), region].sum())
        if target.year in years
        else None
        for target, region in zip(regions.targets, at, strict=True)
    ]
    gaps = list(map(_gap, regions.targets, projected))
    verdicts = [say(f"regions.{_verdict(gap)}", language) for gap in gaps]
    columns = [
        Column(say("term.region", language), [regions.labels[region] for region in at], "text"),
        year_column([target.year for target in regions.targets], language),
        Column(say("regions.low", language), [target.low for target in regions.targets]),
        Column(say("regions.high", language), [target.high for target in regions.targets]),
        Column(say("term.projected", language), projected),
        Column(say("regions.verdict", language), verdicts, "text"),
        Column(say("regions.gap", language), [gap or None for gap in gaps], "signed"),
    ]
    return [Page("regions_targets", say("regions.targets", language), [], [Table(columns)])]


def _gap(target: Target, projected: float | None) -> float | None:
    """How far outside its range the population lies, in the whole persons that are shown."""
    if projected is None:
        return None
    persons = round(projected)
    return float(persons - np.clip(persons, target.low or 0, target.high))


def _verdict(gap: float | None) -> str:
    if gap is None:
        return "outside_years"
    return "inside" if gap == 0 else "above" if gap > 0 else "below"


def stable(regional: Regional, language: Language) -> list[Page]:
    """The table of stable growth.

    It is left out for a part of a country, which empties if nobody moves in.
    """
    if regional.regions.internal_risk is None or regional.last_rates.move_out_risk is not None:
        return []
    title, year = say("regions.stable", language), regional.outcome.years[-1]
    result = stable_growth(regional.last_rates, len(regional.regions.codes))
    if result is None:
        return [Page("regions_stable", title, [say("regions.no_stable", language, year=year)])]
    notes = [
        say("regions.stable_growth", language, year=year, percent=100 * result.growth),
        say("regions.stable_note", language),
    ]
    tables = [_stable_population(regional, result, language)]
    if len(regional.regions.codes) <= MOST_ACROSS:
        tables.append(_years_lived(regional, result, language))
    return [Page("regions_stable", title, notes, tables)]


def _stable_population(regional: Regional, result: Stable, language: Language) -> Table:
    now, year = total(regional.outcome.population[0]), regional.outcome.population_years[0]
    shares = total(result.population)
    groups = fitted_set(BROAD, result.population.shape[-1] - 1).groups
    structure = ratio(persons_by_group(result.population, groups), shares[:, None])
    at_home = result.years_lived.diagonal()
    columns = [
        Column(say("term.region", language), regional.regions.labels, "text"),
        Column(say("regions.share_in", language, year=year), ratio(now, now.sum()), "percent"),
        Column(say("regions.stable_share", language), shares, "percent"),
        *(
            Column(g.label(language), s, "percent")
            for g, s in zip(groups, structure.T, strict=True)
        ),
        Column(say("regions.years_at_home", language), at_home, "decimal1"),
        Column(
            say("regions.years_away", language), result.years_lived.sum(1) - at_home, "decimal1"
        ),
    ]
    return Table(columns, say("regions.stable_population", language))


def _years_lived(regional: Regional, result: Stable, language: Language) -> Table:
    labels = regional.regions.labels
    lived_in = zip(labels, result.years_lived.T, strict=True)
    columns = [
        Column(say("regions.born_in", language), labels, "text"),
        *(Column(label, years, "decimal1") for label, years in lived_in),
        Column(say("term.total", language), result.years_lived.sum(axis=1), "decimal1"),
    ]
    return Table(columns, say("regions.years_lived", language))
