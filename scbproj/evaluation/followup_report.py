"""A projection compared with what happened: in total, by component, by age and by area."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, Text, Word, say
from scbproj.document.page import Chart, Column, Page, Series, Table, shown, year_column
from scbproj.document.tidy import Tidy, long_table
from scbproj.evaluation.followup import BALANCES, FollowUp, Pair
from scbproj.features.regions.region_data import Regions
from scbproj.model.age_groups import AgeGroup, GroupSet, group_sets
from scbproj.model.axes import SEXES, Array
from scbproj.model.budget import whole_persons
from scbproj.model.history import History
from scbproj.model.results import Results

_OWN_TERMS = ("moved", "start", "adjustment", "net_migration")


def pages(
    followed: FollowUp, results: Results, history: History, files: Sequence[str], language: Language
) -> list[Page]:
    """`files` are the names of the projection's and the history's workbooks."""
    applies = {
        "files": True,
        "scenario": bool(results.scenario),
        "modelled_projection": results.given.remarks.modelled,
        "modelled_history": history.modelled,
    }
    values = {"projection": files[0], "history": files[1], "name": results.scenario}
    remarks = [say(f"followup.{key}", language, **values) for key in applies if applies[key]]
    notes = [say("followup.sign", language), " ".join(remarks)]
    sets = group_sets(results.given.age_groups, results.given.open_age)
    result = [_overview(followed, notes, language), _by_age(followed, sets, notes, language)]
    if followed.regions and followed.by_region:
        tables = _by_region(followed, followed.regions, followed.by_region, sets, language)
        if len(followed.region_ages) < len(followed.ages):
            notes = [*notes, say("followup.split_groups", language)]
        result.append(Page("followup_areas", say("followup.region_title", language), notes, tables))
    return result


def tidy(followed: FollowUp) -> Tidy:
    """The columns `year, age, sex, projected, observed`. A group is named by its first age."""
    counts = {name: values.swapaxes(1, 2) for name, values in followed.by_age._asdict().items()}
    sexes = SEXES if followed.by_age.observed.shape[1] == 2 else ("all",)
    return long_table(counts, year=followed.years, age=followed.ages, sex=sexes)


def headline(followed: FollowUp) -> Word:
    projected, observed = (round(counts[-1]) for counts in followed.totals)
    way = "high" if projected > observed else "low" if projected < observed else "right"
    values = {
        "year": followed.years[-1],
        "projected": projected,
        "observed": observed,
        "persons": abs(projected - observed),
        "percent": 100 * abs(followed.totals.relative[-1]),
    }
    return Word(f"followup.{way}", values)


def outside_headlines(followed: FollowUp) -> Iterator[Word]:
    """Each outside forecast's error in its latest observed year, and ours in the same year."""
    for name, kept in followed.outside.items():
        year = max(kept.figures["population"].keys() & followed.years)
        ours, observed = (round(counts[followed.span.index(year)]) for counts in followed.totals)
        errors = {"theirs": round(kept.figures["population"][year]), "ours": ours}
        signed = {key: _signed(persons - observed) for key, persons in errors.items()}
        yield Word("followup.outside", {"name": name, "year": year, **signed})


def _signed(persons: int) -> Text:
    return Text(*(shown(persons, "signed", language) for language in ("sv", "en")))


def _outside_table(followed: FollowUp, name: str, language: Language) -> Table:
    """An outside forecast against the outcome, in total and by age group, with our error beside."""
    kept = followed.outside[name]
    years = [year for year in followed.years if year in kept.figures["population"]]
    rows = [followed.years.index(year) for year in years]
    by_age = Pair(*(counts[rows].sum(axis=1) for counts in followed.by_age))
    totals = Pair(*(counts[[followed.span.index(y) for y in years]] for counts in followed.totals))
    ours = _stacked([totals, *(followed.of_group(by_age, group) for group in kept.groups)])
    figures = [kept.figures["population"], *kept.groups.values()]
    theirs = np.array([[by_year.get(year, np.nan) for by_year in figures] for year in years])
    labels = [say("term.total", language), *(group.label(language) for group in kept.groups)]
    columns = _long(years, "term.age_group", labels, Pair(theirs, ours.observed), language)
    own = Column(say("followup.own_error", language), ours.difference[::-1].ravel(), "signed")
    return Table([*columns, own], say("followup.outside_title", language, name=name))


def _overview(followed: FollowUp, notes: Sequence[str], language: Language) -> Page:
    years = followed.span
    year = year_column(years, language)
    totals = _columns(followed.totals, language)
    tables = [
        Table([year, *totals], say("followup.totals", language)),
        *_causes(followed, language),
        *(_outside_table(followed, name, language) for name in followed.outside),
        *(_components(followed, year, language) for year in reversed(years[1:])),
    ]
    lines = [Series(totals[1], "line"), Series(totals[0], "dashed")]
    persons = say("term.persons", language)
    charts = [Chart(say("term.population", language), year, lines, persons, from_zero=False)]
    notes = [*(w[language] for w in (headline(followed), *outside_headlines(followed))), *notes]
    notes += [problem.message(language) for problem in followed.problems]
    return Page("followup", say("followup.title", language), notes, tables, charts)


def _causes(followed: FollowUp, language: Language) -> list[Table]:
    causes = followed.causes()
    if not causes:
        return []
    names = [_name(name, language) for name in causes]
    persons = whole_persons(np.array([*causes.values()])).tolist()
    columns = [
        Column(say("followup.cause", language), [*names, say("term.total", language)], "text"),
        Column(say("term.persons", language), [*persons, sum(persons)], "signed"),
    ]
    title = say("followup.causes", language, year=followed.years[-1])
    return [Table(columns, title, say("followup.causes_note", language), [len(causes)])]


def _components(followed: FollowUp, year: int, language: Language) -> Table:
    """A balance gets no percentage, which would mean nothing near zero."""
    names = list(followed.components)
    by_year = _stacked(list(followed.components.values()))
    *counts, relative = _columns(Pair(*(c[year - followed.span[1]] for c in by_year)), language)
    columns = [
        Column(say("followup.component", language), [_name(n, language) for n in names], "text"),
        *counts,
        replace(
            relative, values=np.where(np.isin(names, BALANCES), np.nan, np.asarray(relative.values))
        ),
    ]
    title = say("followup.components", language, year=year)
    return Table(columns, title, bold_rows=[names.index("change")])


def _by_age(
    followed: FollowUp, sets: Sequence[GroupSet], notes: Sequence[str], language: Language
) -> Page:
    both = Pair(*(counts.sum(axis=1) for counts in followed.by_age))
    tables = []
    for group_set in sets:
        labels = [group.label(language) for group in group_set.groups]
        pair = _stacked([followed.of_group(both, group) for group in group_set.groups])
        columns = _long(followed.years, "term.age_group", labels, pair, language)
        tables.append(Table(columns, group_set.label(language)))

    lasts = [*(age - 1 for age in followed.ages[1:]), None]
    spans = [AgeGroup(*span).span for span in zip(followed.ages, lasts, strict=True)]
    age = Column(say("term.age", language), spans, "text")
    latest = _columns(Pair(*(counts[-1] for counts in both)), language)
    title = say("followup.every_age", language, year=followed.years[-1])
    tables.append(Table([age, *latest], title))
    persons = say("term.persons", language)
    errors = say("followup.error_by_age", language, year=followed.years[-1])
    charts = [
        Chart(title, age, [Series(latest[1], "line"), Series(latest[0], "dashed")], persons),
        Chart(errors, age, [Series(latest[2], "bar", in_legend=False)], persons),
    ]
    if any(np.isnan(np.asarray(table.columns[2].values, float)).any() for table in tables):
        notes = [*notes, say("followup.split_groups", language)]
    return Page("followup_groups", say("followup.age_title", language), notes, tables, charts)


def _by_region(
    followed: FollowUp, regions: Regions, pair: Pair, sets: Sequence[GroupSet], language: Language
) -> list[Table]:
    labels = [*regions.labels, *regions.groups]
    pair = Pair(*(np.concatenate([counts, _grouped(regions, counts)], axis=1) for counts in pair))
    totals = Pair(*(counts.sum(axis=-1) for counts in pair))
    columns = _long(followed.years, "term.region", labels, totals, language)
    tables = [Table(columns, say("followup.totals", language))]
    for group_set in sets:
        columns = [
            Column(
                group.label(language),
                followed.of_group(pair, group, of_regions=True).difference[-1],
                "signed",
            )
            for group in group_set.groups
        ]
        if all(np.isnan(np.asarray(column.values, float)).all() for column in columns):
            continue
        title = say("followup.region_ages", language, name=group_set.name, year=followed.years[-1])
        tables.append(
            Table([Column(say("term.region", language), labels, "text"), *columns], title)
        )
    return tables


def _grouped(regions: Regions, counts: Array) -> Array:
    """Sums by group of regions; NaN only for the groups that have a region with none."""
    unknown = regions.by_group(np.isnan(counts).astype(float), axis=1) > 0
    return np.where(unknown, np.nan, regions.by_group(np.nan_to_num(counts), axis=1))


def _name(component: str, language: Language) -> str:
    return say(f"{'followup' if component in _OWN_TERMS else 'term'}.{component}", language)


def _stacked(pairs: Sequence[Pair]) -> Pair:
    return Pair(*(np.stack(side, axis=1) for side in zip(*pairs, strict=True)))


def _long(
    years: Sequence[int], header: str, labels: Sequence[str], pair: Pair, language: Language
) -> list[Column]:
    """`(year, label)` as a row each, with the latest year first."""
    return [
        Column(say(header, language), list(labels) * len(years), "text"),
        year_column(np.repeat(years[::-1], len(labels)), language),
        *_columns(Pair(*(counts[::-1].ravel() for counts in pair)), language),
    ]


def _columns(pair: Pair, language: Language) -> list[Column]:
    return [
        Column(say("term.projected", language), pair.projected),
        Column(say("term.observed", language), pair.observed),
        Column(say("term.difference", language), pair.difference, "signed"),
        Column(say("followup.relative", language), pair.relative, "signed_percent"),
    ]
