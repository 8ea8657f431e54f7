"""The base year as it was observed, and how the last round's projection of it did."""

from collections.abc import Iterator

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.document.chapters import Block
from scbproj.document.key_figures import figure_label
from scbproj.document.page import Column, Table
from scbproj.model.axes import Array, ratio
from scbproj.model.budget import shown_difference
from scbproj.model.results import Results
from scbproj.report.age_group_tables import COMPONENTS, components_note, figure_columns
from scbproj.report.chapters.beside_forecast import old_figures, summed_parts
from scbproj.report.chapters.common_blocks import (
    across,
    heading,
    paragraph,
    phrase,
    term,
    with_known_rows,
)
from scbproj.report.result_charts import BALANCES
from scbproj.report.summary.age_table import group_label
from scbproj.report.summary.wording import way
from scbproj.report.timeline import Timeline, counted_years

_YEARS_SHOWN = 5
_FEWEST_FOR_A_RECORD = 5


def has_data(results: Results) -> bool:
    return _is_observed(results) or _was_projected(results)


def _is_observed(results: Results) -> bool:
    base = results.given.first_year - 1
    return {base - 1, base} <= set(counted_years(results))


def _was_projected(results: Results) -> bool:
    """Whether the last round reached this round's base year, from an earlier one."""
    kept, base = results.given.last_round, results.given.first_year - 1
    return kept is not None and base in kept.years and base in kept.figures["population"]


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    if _is_observed(timeline.results):
        yield from paragraph(_growth(timeline), language)
        yield from paragraph(_births_and_deaths(timeline), language)
        yield from paragraph(_moves(timeline), language)
        yield _recent_years(timeline, language)
    if _was_projected(timeline.results):
        yield heading("how_it_did", language)
        yield from _follow_up(timeline, language)


def _growth(timeline: Timeline) -> Iterator[Word]:
    base, changes = timeline.base, timeline.figures["change"]
    persons, before = timeline.figures["population"][[base, base - 1]]
    change = round(persons) - round(before)
    percent = 100 * abs(change) / max(before, 1)
    yield phrase(
        f"past_total_{way(change)}",
        year=timeline.years[base],
        persons=persons,
        change=abs(change),
        percent=phrase("or_percent", percent=percent) if percent >= 0.05 else "",
    )
    earlier = [at for at in range(base) if np.isfinite(changes[at])]
    if len(earlier) > 1:
        mean = round(float(changes[earlier].mean()))
        years = timeline.years[earlier[0] : earlier[-1] + 1]
        yield phrase(f"past_mean_{way(mean)}", years=years, change=abs(mean))


def _in_base_year(timeline: Timeline, *names: str) -> list[float]:
    """These figures, if all of them were observed."""
    values = [timeline.figures[name][timeline.base] for name in names if name in timeline.figures]
    return values if len(values) == len(names) and np.isfinite(values).all() else []


def _births_and_deaths(timeline: Timeline) -> Iterator[Word]:
    if counts := _in_base_year(timeline, "births", "deaths"):
        births, deaths = map(round, counts)
        yield phrase("past_natural", births=births, deaths=deaths)
        yield Word(
            f"chapters.past_surplus_{way(births - deaths)}", {"persons": abs(births - deaths)}
        )
        yield from _record(timeline, "births")
    if fertility := _in_base_year(timeline, "total_fertility"):
        yield phrase("past_fertility", level=fertility[0])


def _record(timeline: Timeline, name: str) -> Iterator[Word]:
    """Whether the base year had the most or the fewest of the observed years."""
    observed = timeline.figures[name][: timeline.base + 1]
    known = np.flatnonzero(np.isfinite(observed))
    if len(known) >= _FEWEST_FOR_A_RECORD:
        earlier, years = observed[known[:-1]], timeline.years[known[0] : timeline.base + 1]
        if not earlier.min() <= observed[-1] <= earlier.max():
            ending = "fewest" if observed[-1] < earlier.min() else "most"
            yield phrase(f"past_{name}_{ending}", years=years)


def _moves(timeline: Timeline) -> Iterator[Word]:
    if counts := _in_base_year(timeline, "moves_in", "moves_out"):
        yield phrase("past_moves", arrived=counts[0], left=counts[1])
    if counts := _in_base_year(timeline, "immigration", "emigration"):
        yield phrase("past_migration", arrived=counts[0], left=counts[1])
    nets = [name for name in BALANCES[1:] if name in timeline.figures]
    if counts := _in_base_year(timeline, *nets):
        net = round(sum(counts))
        yield phrase(f"past_net_{way(net)}", persons=abs(net))


def _recent_years(timeline: Timeline, language: Language) -> Table:
    rows = range(max(timeline.base + 1 - _YEARS_SHOWN, 0), timeline.base + 1)
    years = timeline.years[rows.start : rows.stop]
    columns = figure_columns(timeline, (*COMPONENTS, "total_fertility"), language)
    note = components_note(timeline, language)
    if timeline.last_observed("births"):
        note += " " + Word("report.components_observed")[language]
    title = phrase("recent_years", years=years)[language]
    return with_known_rows(Table(across(columns, rows, years, language), title, note, [0]))


def _follow_up(timeline: Timeline, language: Language) -> Iterator[Block]:
    kept = timeline.results.given.last_round
    assert kept is not None
    year = timeline.years[timeline.base]
    passed = range(kept.years[0], year + 1)
    projected, observed = (
        kept.figures["population"][year],
        timeline.figures["population"][timeline.base],
    )
    error = round(projected) - round(observed)
    sentences = [
        phrase(
            f"error_{way(error)}",
            years=kept.years,
            year=year,
            projected=projected,
            observed=observed,
            persons=abs(error),
            percent=100 * abs(error) / max(observed, 1),
        )
    ]
    old = old_figures(timeline, kept)
    old_sums, new_sums = (summed_parts(timeline, one, passed) for one in (old, timeline.figures))
    sums = {name: (old_sums[name], new_sums[name]) for name in old_sums if name in new_sums}
    errors = {name: round(a) - round(b) for name, (a, b) in sums.items()}
    if errors and errors[largest := max(errors, key=lambda name: abs(errors[name]))]:
        what = phrase(f"the_{largest}")
        persons = abs(errors[largest])
        sentences.append(phrase(f"largest_{way(errors[largest])}", what=what, persons=persons))
    yield from paragraph(sentences, language)

    if sums:
        labels = [figure_label(name, language) for name in sums]
        columns = _beside(labels, np.array(list(sums.values())).T, language)[:-1]
        yield Table(columns, phrase("errors_by_component", years=passed)[language])
    pairs = {
        group_label(group, language): (by_year[year], timeline.persons(group)[timeline.base])
        for group, by_year in kept.groups.items()
        if year in by_year and group.fits(timeline.results.given.open_age)
    }
    if pairs:
        pairs[term("total", language)] = projected, observed
        columns = _beside(list(pairs), np.array(list(pairs.values())).T, language)
        title, note = phrase("errors_by_age", year=year), phrase("errors_note")
        yield Table(columns, title[language], note[language], [len(pairs) - 1])


def _beside(labels: list[str], pairs: Array, language: Language) -> list[Column]:
    projected, observed = pairs
    error = shown_difference(observed, projected)
    return [
        Column("", labels, "text"),
        Column(phrase("last_round_name")[language], projected),
        Column(term("observed", language), observed),
        Column(phrase("error")[language], error, "signed"),
        Column(Word("summary.relative")[language], ratio(error, observed), "signed_percent"),
    ]
