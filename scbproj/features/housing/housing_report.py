"""What the housing plan does to the projection."""

from collections.abc import Iterator

from scbproj.catalogue import Language, Word, say
from scbproj.document.key_figures import by_year
from scbproj.document.page import Chart, Column, Page, Series, Table, year_column
from scbproj.features.housing.dwelling_types import DwellingType
from scbproj.features.housing.existing_dwellings import dwelling_problems, dwellings_of
from scbproj.features.housing.housing_effect import HousingEffect
from scbproj.features.scenarios.scenario_rows import Scenarios
from scbproj.model.age_groups import group_sets, persons_by_group
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, runs
from scbproj.model.indicators import total
from scbproj.model.results import Results

_MOST_LINES = 8
_LEVELS = ("expected", "base_level")
_TOTAL_TARGETS = ("population", "population_by_moves", "net_total")
_TARGETS = {"movers_in": ("moves_in", "net_moves"), "net_migrants": ("net_migration",)}
"""The components whose targets override the plan, by the schedule that the plan changes."""


def pages(results: Results, language: Language) -> list[Page]:
    return [*_effect(results, language), *_persons_per_dwelling(results, language)]


def plan_in_words(results: Results) -> Iterator[Word]:
    """Say how much the plan builds, when it ends, and in which years a target overrides it."""
    effect, years = results.effective.housing_effect, results.given.years
    if not (effect and effect.planned_years):
        return
    planned = effect.planned_years
    built = effect.built[: len(planned)].sum() / len(planned)
    base = effect.base_level[: len(planned)].sum() / len(planned)
    yield Word("housing.plan_mean", {"built": built, "base": base, "years": runs(planned)})
    if planned[-1] < years[-1]:
        yield Word("housing.plan_ends", {"year": planned[-1]})
    if overridden := overridden_years(results):
        yield Word("housing.overridden", {"years": runs(overridden)})


def overridden_years(results: Results) -> set[int]:
    """The plan's years in which a target decides the municipality's migration."""
    effect = results.effective.housing_effect
    if effect is None:
        return set()
    targets = [
        row
        for row in (results.given.scenarios or Scenarios(())).in_force()
        if row.is_whole_area_target
        if row.ages is None and row.sex is None and row.origin is None
        if row.component in _TOTAL_TARGETS or row.component in _TARGETS[effect.schedule]
    ]
    years = {year for row in targets for year in row.years(results.given.years)}
    return years.intersection(effect.planned_years)


def _persons_per_dwelling(results: Results, language: Language) -> list[Page]:
    dwellings = dwellings_of(results)
    if dwellings is None:
        return []
    years = results.outcome.population_years
    labels = [label or say("housing.all_areas", language) for label in dwellings.labels]
    title, per_dwelling = say("housing.persons", language), dwellings.persons_per_dwelling
    tables = [
        by_year(title, years, per_dwelling, labels, "decimal2", language),
        by_year(
            say("housing.dwellings", language), years, dwellings.number, labels, "count", language
        ),
    ]
    notes = [problem.message(language) for problem in dwelling_problems(results)]
    notes.append(say("housing.stock_method", language))
    year, *columns = tables[0].columns
    lines = [
        Series(column) for column in (columns if len(columns) <= _MOST_LINES else columns[-1:])
    ]
    return [
        Page("housing_stock", title, notes, tables, [Chart(title, year, lines, from_zero=False)])
    ]


def _effect(results: Results, language: Language) -> list[Page]:
    effect, on_population = results.effective.housing_effect, results.plan_effect
    if not (effect and on_population):
        return []
    difference = on_population.persons
    year = year_column(results.given.years, language)
    columns = {
        name: Column(
            say(f"housing.{name}", language), values, "count" if name in _LEVELS else "signed"
        )
        for name, values in _by_year(effect, difference).items()
    }
    tables = [
        Table([year, *columns.values()], say("housing.by_year", language)),
        _by_group(results, difference, language),
        _by_type(effect, results.given.years, language),
    ]
    if any(effect.areas):
        tables.append(_by_area(effect, results.given, language))
    building = [Series(columns["expected"], "bar"), Series(columns["base_level"], "dashed")]
    charts = [
        Chart(
            say("housing.expected", language), year, building, say("housing.dwellings", language)
        ),
        Chart(
            say("housing.effect", language),
            year,
            [Series(columns["effect"], "bar", in_legend=False)],
            say("term.persons", language),
        ),
    ]
    notes = [problem.message(language) for problem in effect.problems]
    if overridden := overridden_years(results):
        notes.append(say("housing.overridden", language, years=runs(overridden)))
    notes.append(say("housing.method", language))
    if results.regional and any(effect.areas):
        notes.append(say("housing.method_areas", language))
    return [Page("housing_effect", say("housing.title", language), notes, tables, charts)]


def _by_year(effect: HousingEffect, difference: Array) -> dict[str, Array]:
    expected = effect.built.sum(axis=(1, 2))
    return {
        "expected": expected,
        "base_level": effect.base_level.sum(axis=(1, 2)),
        "beyond": (effect.built - effect.base_level).sum(axis=(1, 2)),
        "added": total(effect.added),
        "effect": total(difference),
    }


def _by_group(results: Results, difference: Array, language: Language) -> Table:
    given = results.given
    sets = group_sets(given.age_groups, given.open_age)
    groups = list(dict.fromkeys(group for group_set in sets for group in group_set.groups))
    persons = persons_by_group(difference, groups)
    shown = [year for year in given.years if (given.last_year - year) % _step(given.years) == 0]
    return Table(
        [
            Column(say("term.age_group", language), [g.label(language) for g in groups], "text"),
            *(Column(year, persons[given.years.index(year)], "signed") for year in shown),
        ],
        say("housing.by_group", language),
    )


def _step(years: range) -> int:
    """Years between the columns, so that there are five at most."""
    return -(-len(years) // 5)


def _by_type(effect: HousingEffect, years: range, language: Language) -> Table:
    types = effect.types
    gained = [kind.persons * kind.gained_share for kind in types]
    columns = [
        Column(say("housing.type", language), [kind.name for kind in types], "text"),
        *_levels(effect, 1, years, language),
        Column(say("housing.persons", language), [kind.persons for kind in types], "decimal2"),
        Column(say("housing.gained", language), gained, "decimal2"),
        Column(say("housing.values", language), [_label(kind, language) for kind in types], "text"),
    ]
    return Table(columns, say("housing.by_type", language))


def _by_area(effect: HousingEffect, given: Assumptions, language: Language) -> Table:
    regions = given.regions
    labels = dict(zip(regions.codes, regions.labels, strict=True)) if regions else {}
    names = [labels.get(area, area) or say("housing.unplaced", language) for area in effect.areas]
    columns = [
        Column(say("term.region", language), names, "text"),
        *_levels(effect, 2, given.years, language),
    ]
    return Table(columns, say("housing.by_area", language))


def _levels(effect: HousingEffect, axis: int, years: range, language: Language) -> list[Column]:
    """The base level and the building over the plan's own years, summed over areas or types."""
    years = effect.planned_years or years
    base, built = (a[: len(years)].sum(axis=axis) for a in (effect.base_level, effect.built))
    return [
        Column(say("housing.base_yearly", language), base.mean(axis=0), "decimal1"),
        Column(say("housing.planned_yearly", language), built.mean(axis=0), "decimal1"),
        Column(say("housing.planned_total", language, years=years), built.sum(axis=0)),
    ]


def _label(kind: DwellingType, language: Language) -> str:
    if kind.has_measured_persons:
        return say("housing.values_measured", language)
    if kind.is_modelled:
        return say("housing.values_modelled", language)
    partly = kind.has_modelled_profile or kind.has_modelled_ageing
    return say("housing.values_partly" if partly else "housing.values_own", language)
