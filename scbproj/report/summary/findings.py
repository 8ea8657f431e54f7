"""What the run shows, as sentences."""

from collections.abc import Iterator, Mapping

import numpy as np

from scbproj.catalogue import Word
from scbproj.document.key_figures import key_groups
from scbproj.features.housing import housing_report
from scbproj.features.regions.report.area_totals import shown_by_age
from scbproj.features.scenarios.scenario_rows import label
from scbproj.model.age_groups import EVERYONE, VERY_OLD, AgeGroup
from scbproj.model.axes import Array
from scbproj.model.indicators import total
from scbproj.model.results import Results
from scbproj.report.result_charts import BALANCES, interval_limits
from scbproj.report.summary.age_table import SCHOOL_FORMS
from scbproj.report.summary.wording import (
    GROUP_DRIFT,
    TOTAL_DRIFT,
    Change,
    about,
    flow_step,
    rounded,
    rounding_step,
    turn,
    way,
    word,
)
from scbproj.report.timeline import Timeline

_NOTABLE, _NOTABLE_FOR_A_GROUP = 0.005, 0.02


def change_in(results: Results, group: AgeGroup = EVERYONE) -> Change:
    drift = TOTAL_DRIFT if group == EVERYONE else GROUP_DRIFT
    return Change.of(group.total(shown_by_age(results)), drift, interval_limits(results, group))


def total_change(results: Results) -> Iterator[Word]:
    counts = shown_by_age(results).sum(axis=-1)
    return population_sentences(counts, results.outcome.population_years, change_in(results))


def population_sentences(counts: Array, years: range, change: Change) -> Iterator[Word]:
    last = about(change.last, change.step)
    yield word(f"total_{change.way}", first=change.first, last=last, start=years[0], end=years[-1])
    if change.way != "same":
        yearly = yearly_change(change, len(years) - 1)
        key = "total_by_yearly" if len(years) > 2 and yearly else "total_by"
        yield word(key, change=word(f"change_{change.way}", by=change.amount), yearly=abs(yearly))
    if extreme := turn(counts, years, _NOTABLE):
        number = about(extreme.value, min(change.step, _turn_step(extreme.value, change)))
        yield word(f"total_{extreme.kind}", year=extreme.year, persons=number)


def yearly_change(change: Change, years: int) -> int:
    mean = change.persons / years
    return rounded(mean, rounding_step(change.uncertainty, mean) if abs(mean) >= 100 else 1)


def _turn_step(value: float, change: Change) -> int:
    """Fine enough to tell a peak from both ends."""
    return rounding_step(np.inf, 10 * min(abs(value - change.first), abs(value - change.last)))


def planned_groups(results: Results) -> dict[AgeGroup, str]:
    """The school ages and the oldest, with the keys of their names."""
    return SCHOOL_FORMS | {key_groups(results.given.open_age)[-1]: "oldest"}


def very_old(results: Results) -> list[AgeGroup]:
    """Those aged 90 and over, who need most care, if the projection has any and can tell them."""
    return [VERY_OLD] if VERY_OLD.total(results.outcome.population).max() >= 0.5 else []


def ages(results: Results) -> Iterator[Word]:
    for index, group in enumerate([*planned_groups(results), *very_old(results)]):
        yield group_sentence(results, group, with_year=index == 0)


def group_sentence(results: Results, group: AgeGroup, *, with_year: bool = True) -> Word:
    counts, years = group.total(shown_by_age(results)), results.outcome.population_years
    key = SCHOOL_FORMS.get(group, "between" if group.last else "oldest")
    who = word(f"who_{key}", age=group.first, span=group.span)
    return change_sentence(who, counts, years, change_in(results, group), with_year=with_year)


def change_sentence(
    who: Word, counts: Array, years: range, change: Change, *, with_year: bool
) -> Word:
    """A peak or trough on the way is told as a change from the base year too."""
    on_the_way: Word | str = ""
    if extreme := turn(counts, years, _NOTABLE_FOR_A_GROUP):
        to_there = change._replace(last=extreme.value)
        same_figure = rounded(to_there.persons, to_there.step) == rounded(
            change.persons, change.step
        )
        if to_there.way != "same" and not same_figure:
            joined = word("and" if to_there.way == change.way else "but")
            values = {"year": extreme.year, "by": to_there.amount, "start": years[0]}
            on_the_way = word(f"group_{extreme.kind}", joined=joined, **values)
    until = word("until", year=years[-1]) if with_year else ""
    values = {"start": years[0], "end": years[-1], "until": until, "turn": on_the_way}
    return word(f"group_{change.way}", who=who, by=change.amount, **values)


def main_cause(change: Change, balances: Mapping[str, float]) -> Iterator[Word]:
    """The part that does most for the change, if one does."""
    sign = np.sign(change.persons)
    largest, second, *_ = [*sorted(balances, key=lambda name: -sign * balances[name]), "", ""]
    if (
        change.way != "same"
        and second
        and sign * balances[largest] > max(sign * balances[second], 0)
    ):
        cause = f"natural_{change.way}" if largest == "natural_increase" else largest
        yield word(f"mostly_{change.way}", cause=word(f"cause_{cause}"))


def mean_balances(timeline: Timeline) -> dict[str, float]:
    names = [name for name in BALANCES if name in timeline.figures]
    return {name: float(timeline.projected(name).mean()) for name in names}


def causes(timeline: Timeline, *, in_full: bool = True) -> Iterator[Word]:
    """The part that does most for the change, and then each part in an average year."""
    years, means = timeline.results.outcome.years, mean_balances(timeline)
    if timeline.only_net:
        means["moves"] = means.pop("net_migration")
    yield from main_cause(change_in(timeline.results), means)

    natural = [float(timeline.projected(name).mean()) for name in ("births", "deaths")]
    step = flow_step(max(natural))
    births, deaths = (rounded(mean, step) for mean in natural)
    shown = {name: rounded(mean, step) for name, mean in means.items()}
    shown["natural_increase"] = births - deaths
    when = word("each_year") if len(years) > 1 else word("in_year", year=years[0])
    roughly = word("roughly") if step > 1 else ""
    yield word("births_deaths", when=when, roughly=roughly, births=births, deaths=deaths)
    if "net_total" in timeline.figures:
        shown["net_total"] = shown["net_migration"] + shown["net_moves"]
    if not in_full and len(means) > 1:
        net = sum(shown[name] for name in means if name != "natural_increase")
        yield word(f"moves_{way(net)}", persons=abs(net))
    for name, mean in shown.items() if in_full else ():
        yield word(f"{name}_{way(mean)}", persons=abs(mean))
    if len(means) == 1:
        yield word("no_moves")


def housing(results: Results) -> Iterator[Word]:
    years = results.outcome.years
    effect, on_population = results.effective.housing_effect, results.plan_effect
    if effect and on_population and effect.planned_years:
        yield from housing_report.plan_in_words(results)
        if housing_report.overridden_years(results) != set(effect.planned_years):
            added = round(float(on_population.persons[-1].sum()))
            number = about(abs(added), flow_step(added))
            yield word(f"housing_{way(added)}", persons=number, year=years[-1])
        if any(kind.is_modelled for kind in effect.types):
            yield word("housing_modelled")


def regions_changing_most(results: Results) -> Iterator[Word]:
    regional = results.regional
    if regional and len(regional.regions.codes) > 1:
        regions, counts = regional.regions, total(regional.outcome.population)
        changes = np.round(counts[-1]) - np.round(counts[0])
        for ending, at in (("up", int(changes.argmax())), ("down", int(changes.argmin()))):
            change = Change.of(counts[:, at], TOTAL_DRIFT)
            if change.way == ending:
                name = regions.names.get(regions.codes[at], regions.codes[at])
                number = about(abs(change.persons), change.step)
                yield word(f"region_{ending}", name=name, persons=number)


def interval(results: Results) -> Iterator[Word]:
    if results.intervals and (limits := interval_limits(results, EVERYONE)):
        step = rounding_step(change_in(results).uncertainty)
        low, high = (rounded(limit[-1], step) for limit in limits)
        year = results.outcome.years[-1]
        yield word("interval", year=year, low=low, high=high, count=results.intervals.count)


def scenario_range(results: Results) -> Iterator[Word]:
    if alternatives := results.alternatives:
        counts = total(alternatives.outcome.population[-1])
        lowest, highest = int(counts.argmin()), int(counts.argmax())
        if round(counts[lowest]) != round(counts[highest]):
            step = min(change_in(results).step, rounding_step(np.inf, float(np.ptp(counts))))
            yield word(
                "scenarios",
                lowest=label(alternatives.names[lowest]),
                highest=label(alternatives.names[highest]),
                low=rounded(counts[lowest], step),
                high=rounded(counts[highest], step),
                year=results.outcome.years[-1],
            )
