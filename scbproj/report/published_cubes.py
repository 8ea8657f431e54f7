"""The main tables, as an office publishes them."""

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.cube import Cube, Variable
from scbproj.document.key_figures import figure_label
from scbproj.document.overview import overview
from scbproj.features.regions.report.area_totals import Areas, shown_by_age
from scbproj.model.age_groups import AgeGroup, group_sets, group_totals
from scbproj.model.axes import SEXES, Array
from scbproj.model.results import Results
from scbproj.report.handout import public_stamps

_WHOLE = "TOT"


def cubes(results: Results, language: Language) -> dict[str, Cube]:
    """By the stems of their files' names. With regions, the whole area stands before them."""
    given, regional = results.given, results.regional
    outcomes = [results.outcome, *([regional.outcome] if regional else [])]

    def word(key: str) -> str:
        return say(f"term.{key}", language).lower()

    areas, whole_persons = [], [shown_by_age(results)]
    if regional:
        by_area = Areas.of(regional, results.outcome, language)
        whole_persons.append(by_area.whole[:, : by_area.regions])
        whole, regions = say("pyramid.whole", language), regional.regions
        areas = [
            Variable(word("region"), [_WHOLE, *regions.codes], [whole, *regions.labels], whole)
        ]

    def cube(key: str, variables: list[Variable], each: list[Array]) -> Cube:
        """`each` has an array for the whole area, and one for the regions, with the year first."""
        values = np.concatenate([each[0][:, None], each[1]], axis=1) if regional else each[0]
        contents, names = say(f"published.{key}", language), [v.name for v in [*areas, *variables]]
        base = given.first_year - 1
        notes = [say("published.note", language, years=given.years, base=base)]
        notes += [f"{given.title}."] if given.title else []
        return Cube(
            contents=contents,
            title=say("published.title", language, contents=contents, variables=names),
            unit=word("persons"),
            notes=[*notes, *public_stamps(results, language)],
            variables=[*areas, *variables],
            years=results.outcome.population_years,
            values=np.moveaxis(values, 0, -1),
        )

    def of_ages(name: str, groups: list[AgeGroup], *, total: bool) -> Variable:
        labels = [say("groups.ages", language, span=group.plain_span) for group in groups]
        return Variable(word(name), [group.plain_span for group in groups], labels, total)

    ages = [*(AgeGroup(age, age) for age in range(given.open_age)), AgeGroup(given.open_age)]
    sexes = Variable(word("sex"), ("1", "2"), [word(sex) for sex in SEXES], True)
    sets = group_sets(given.age_groups, given.open_age)
    groups = list(dict.fromkeys(AgeGroup(g.first, g.last) for one in sets for g in one.groups))
    totals = [overview(outcome) for outcome in outcomes]
    names = list(totals[-1])
    labels = [figure_label(name, language) for name in names]
    nobody = np.where(np.isnan(totals[0]["births"]), np.nan, 0.0)
    return {
        "population": cube(
            "population",
            [of_ages("age", ages, total=True), sexes],
            [one.population.sum(axis=-3).swapaxes(-1, -2) for one in outcomes],
        ),
        "age_groups": cube(
            "population",
            [of_ages("age_group", groups, total=False)],
            [group_totals(by_age, groups) for by_age in whole_persons],
        ),
        "components": cube(
            "components",
            [Variable(say("published.measure", language), names, labels)],
            [np.stack([one.get(name, nobody) for name in names], axis=-1) for one in totals],
        ),
    }
