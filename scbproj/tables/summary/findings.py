"""What the run shows, as sentences."""

from collections.abc import Iterator

import numpy as np

from scbproj.analysis.housing import HousingEffect, population_effect
from scbproj.analysis.regions import Regional
from scbproj.analysis.results import Results
from scbproj.analysis.scenarios.alternatives import Alternatives
from scbproj.analysis.scenarios.rows import label
from scbproj.analysis.uncertainty import Intervals
from scbproj.catalogue import Word
from scbproj.model.axes import Array
from scbproj.model.indicators import total
from scbproj.tables.summary import figures

_NOTABLE = 0.005
"""A peak or a trough is told of if it lies this share beyond both the first and the last year."""
_NOTABLE_FOR_A_GROUP = 0.02


def total_change(results: Results) -> Iterator[Word]:
    years = results.outcome.population_years
    counts = figures.persons(results).sum(axis=-1)
    first, last = int(counts[0]), int(counts[-1])
    values = {"first": first, "last": last, "start": years[0], "end": years[-1]}
    yield _word(f"total_{_way(last - first)}", **values)
    if last != first:
        yearly = round(abs(last - first) / (len(years) - 1))
        key = "total_by_yearly" if len(years) > 2 and yearly else "total_by"
        yield _word(key, change=_change(first, last), yearly=yearly)
    if turn := _turn(counts, years, _NOTABLE):
        yield _word("total_turn", turn=turn)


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
        who = _word(f"who_{key}", age=group.first)
        turn = _turn(counts, years, _NOTABLE_FOR_A_GROUP)
        yield _word(
            f"group_{_way(last - first)}",
            who=who,
            by=_amount(first, last),
            until=_word("until", year=years[-1]) if key == "preschool" else "",
            turn=_word("group_turn", turn=turn) if turn else "",
        )


def causes(results: Results) -> Iterator[Word]:
    outcome = results.outcome
    when = _word("each_year") if len(outcome.years) > 1 else _word("in_year", year=outcome.years[0])
    births, deaths = (round(float(total(flow).mean())) for flow in (outcome.births, outcome.deaths))
    yield _word("births_deaths", when=when, births=births, deaths=deaths)
    means = {name: round(float(part.mean())) for name, part in figures.balances(outcome).items()}
    means["natural_increase"] = births - deaths
    for name, mean in means.items():
        yield _word(f"{name}_{_way(mean)}", persons=abs(mean))
    if len(means) == 1:
        yield _word("no_moves")

    change = int(np.diff(figures.persons(results).sum(axis=-1)[[0, -1]])[0])
    largest, second, *_ = [*sorted(means, key=lambda name: -change * means[name]), None]
    if largest and second and change * means[largest] > max(change * means[second], 0):
        yield _word(f"mostly_{_way(change)}", cause=_word(f"cause_{largest}"))


def places(results: Results) -> Iterator[Word]:
    """The housing plan, and the regions that change most."""
    years = results.outcome.years
    if effect := results.effective.option(HousingEffect):
        persons = round(float(population_effect(results.given)[-1].sum()))
        yearly = {"built": effect.built.sum() / len(years), "base": effect.base.sum()}
        yield _word("housing", **yearly)
        yield _word(f"housing_{_way(persons)}", persons=abs(persons), year=years[-1])
    regional = results.option(Regional)
    if regional and len(regional.regions.codes) > 1:
        regions, counts = regional.regions, total(regional.outcome.population)
        changes = np.round(counts[-1] - counts[0])
        for way, at in (("up", int(changes.argmax())), ("down", int(changes.argmin()))):
            if _way(changes[at]) == way:
                name = regions.names.get(regions.codes[at], regions.codes[at])
                yield _word(f"region_{way}", name=name, persons=int(abs(changes[at])))


def certainty(results: Results) -> Iterator[Word]:
    year = results.outcome.years[-1]
    if intervals := results.option(Intervals):
        low, high = (intervals.quantiles[name][-1, 0] for name in ("lower_80", "upper_80"))
        yield _word("interval", year=year, low=low, high=high, count=intervals.count)
    if alternatives := results.option(Alternatives):
        counts = total(alternatives.outcome.population[-1])
        lowest, highest = int(counts.argmin()), int(counts.argmax())
        if round(counts[lowest]) != round(counts[highest]):
            names = label(alternatives.names[lowest]), label(alternatives.names[highest])
            values = {"low": counts[lowest], "high": counts[highest], "year": year}
            yield _word("scenarios", lowest=names[0], highest=names[1], **values)


def _word(key: str, **values: object) -> Word:
    return Word(f"summary.{key}", values)


def _way(change: float) -> str:
    return "up" if change > 0 else "down" if change < 0 else "same"


def _change(first: int, last: int) -> Word:
    return _word(f"change_{_way(last - first)}", by=_amount(first, last))


def _amount(first: int, last: int) -> Word:
    """So many persons, and so many percent where that can be said."""
    persons = abs(last - first)
    percent = 100 * persons / first if first else 0.0
    return _word(
        "amount_percent" if percent >= 0.05 else "amount", persons=persons, percent=percent
    )


def _turn(counts: Array, years: range, notable: float) -> Word | None:
    """The peak or trough that a reader would miss from the first and last year alone."""
    ends = counts[[0, -1]]
    above, below = counts.max() - ends.max(), ends.min() - counts.min()
    if max(above, below) <= max(notable * ends.max(), 1):
        return None
    key, at = ("peak", counts.argmax()) if above >= below else ("trough", counts.argmin())
    return _word(key, year=years[at], persons=int(counts[at]))
