"""What the run shows, as sentences."""

from collections.abc import Iterator

import numpy as np

from scbproj.catalogue import Word
from scbproj.features.scenarios.scenario_rows import label
from scbproj.model.indicators import total
from scbproj.model.results import Results
from scbproj.report.summary import figures
from scbproj.report.summary.wording import turn, way, word

_NOTABLE, _NOTABLE_FOR_A_GROUP = 0.005, 0.02


def total_change(results: Results) -> Iterator[Word]:
    years = results.outcome.population_years
    counts = figures.persons(results).sum(axis=-1)
    first, last = int(counts[0]), int(counts[-1])
    yield word(f"total_{way(last - first)}", first=first, last=last, start=years[0], end=years[-1])
    if last != first:
        yearly = round(abs(last - first) / (len(years) - 1))
        change = word(f"change_{way(last - first)}", by=_amount(first, last))
        key = "total_by_yearly" if len(years) > 2 and yearly else "total_by"
        yield word(key, change=change, yearly=yearly)
    if extreme := turn(counts, years, _NOTABLE):
        yield word(f"total_{extreme.kind}", year=extreme.year, persons=int(extreme.value))


def ages(results: Results) -> Iterator[Word]:
    years, persons = results.outcome.population_years, figures.persons(results)
    oldest = figures.age_groups(results)[-1]
    for key, group in (
        ("preschool", figures.PRESCHOOL),
        ("compulsory_school", figures.COMPULSORY_SCHOOL),
        ("upper_secondary", figures.UPPER_SECONDARY),
        ("oldest", oldest),
    ):
        counts = group.total(persons)
        first, last = int(counts[0]), int(counts[-1])
        extreme = turn(counts, years, _NOTABLE_FOR_A_GROUP)
        value = extreme and word("number_persons", value=extreme.value)
        yield word(
            f"group_{way(last - first)}",
            who=word(f"who_{key}", age=group.first),
            by=_amount(first, last),
            until=word("until", year=years[-1]) if key == "preschool" else "",
            turn=word(extreme.kind, year=extreme.year, value=value) if extreme else "",
        )


def causes(results: Results) -> Iterator[Word]:
    """The part that does most for the change, and then each part in an average year."""
    outcome = results.outcome
    births, deaths = (round(float(total(flow).mean())) for flow in (outcome.births, outcome.deaths))
    means = {name: round(float(part.mean())) for name, part in figures.balances(outcome).items()}
    means["natural_increase"] = births - deaths

    change = int(np.diff(figures.persons(results).sum(axis=-1)[[0, -1]])[0])
    largest, second, *_ = [*sorted(means, key=lambda name: -change * means[name]), None]
    if largest and second and change * means[largest] > max(change * means[second], 0):
        yield word(f"mostly_{way(change)}", cause=word(f"cause_{largest}"))

    when = word("each_year") if len(outcome.years) > 1 else word("in_year", year=outcome.years[0])
    yield word("births_deaths", when=when, births=births, deaths=deaths)
    for name, mean in means.items():
        yield word(f"{name}_{way(mean)}", persons=abs(mean))
    if len(means) == 1:
        yield word("no_moves")


def places(results: Results) -> Iterator[Word]:
    """The housing plan, and the regions that change most."""
    years = results.outcome.years
    effect, on_population = (
        results.effective.housing_effect,
        results.plan_effect,
    )
    if effect and on_population:
        persons = round(float(on_population.persons[-1].sum()))
        yield word("housing", built=effect.built.sum() / len(years), base=effect.base.sum())
        yield word(f"housing_{way(persons)}", persons=abs(persons), year=years[-1])
        if any(kind.is_modelled for kind in effect.types):
            yield word("housing_modelled")
    regional = results.regional
    if regional and len(regional.regions.codes) > 1:
        regions, counts = regional.regions, total(regional.outcome.population)
        changes = np.round(counts[-1]) - np.round(counts[0])
        for ending, at in (("up", int(changes.argmax())), ("down", int(changes.argmin()))):
            if way(changes[at]) == ending:
                name = regions.names.get(regions.codes[at], regions.codes[at])
                yield word(f"region_{ending}", name=name, persons=int(abs(changes[at])))


def certainty(results: Results) -> Iterator[Word]:
    year = results.outcome.years[-1]
    if intervals := results.intervals:
        low, high = (intervals.quantiles[name][-1, 0] for name in ("lower_80", "upper_80"))
        yield word("interval", year=year, low=low, high=high, count=intervals.count)
    if alternatives := results.alternatives:
        counts = total(alternatives.outcome.population[-1])
        lowest, highest = int(counts.argmin()), int(counts.argmax())
        if round(counts[lowest]) != round(counts[highest]):
            names = label(alternatives.names[lowest]), label(alternatives.names[highest])
            values = {"low": counts[lowest], "high": counts[highest], "year": year}
            yield word("scenarios", lowest=names[0], highest=names[1], **values)


def _amount(first: int, last: int) -> Word:
    """So many persons, and so many percent where that can be said."""
    persons = abs(last - first)
    percent = 100 * persons / first if first else 0.0
    return word("amount_percent" if percent >= 0.05 else "amount", persons=persons, percent=percent)
