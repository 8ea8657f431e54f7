"""Sentences on the services: whether their places suffice, and what they come to cost."""

from collections.abc import Iterator

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.features.needs.costs import Costs
from scbproj.features.needs.places import Places
from scbproj.features.needs.places_report import area_label, service_label
from scbproj.model.results import Results
from scbproj.report.summary.wording import GROUP_DRIFT, Change, about, rounded, rounding_step


def conclusions(results: Results, language: Language) -> list[list[Word]]:
    """A point for each service with places, and one for the costs."""
    derived, points = results.needs, []
    if derived and (places := derived.places):
        points += [[*places_sentences(places, name, language)] for name in places.measures]
    if derived and derived.measures and (costs := Costs.of(derived.measures, language)):
        points.append([*cost_sentences(costs, results.outcome.population_years)])
    return points


def places_sentences(places: Places, measure: str, language: Language) -> Iterator[Word]:
    """Whether the service's widest area has places enough, and which of its parts run short."""
    row, *parts = places.rows_of(measure)
    years, short, surplus = places.areas.years, places.years_short(row), places.surplus[:, row]
    least = int(np.nanargmin(surplus))
    unsure = Change.of(places.need[: least + 1, row], GROUP_DRIFT).uncertainty if least else 0
    name = service_label(places, row, language)
    if places.rows[row].regions:
        name = f"{name}, {area_label(places, row, language)}"
    unlisted = places.without_places(row)
    values = {
        "name": name,
        "caveat": Word("planning.without_places", {"count": unlisted}) if unlisted else "",
        "count": about(abs(surplus[least]), rounding_step(unsure, surplus[least])),
        "year": years[least],
    }
    if not short:
        yield Word("planning.enough", {**values, "last": years[-1]})
    else:
        was_enough = (surplus[: years.index(short[0])] >= 0).any()
        key = "planning.short" if was_enough else "planning.short_now"
        yield Word(key, {**values, "first": short[0]})
        if short[-1] < years[-1]:
            yield Word("planning.enough_again", {"year": short[-1] + 1})
    named = [at for at in parts if places.rows[at] in places.listed]
    if short_areas := [at for at in named if places.years_short(at)]:
        worst = min(short_areas, key=lambda at: np.nanmin(places.surplus[:, at]))
        where = {"area": area_label(places, worst, language), "year": places.years_short(worst)[0]}
        key = "planning.areas_short" if short_areas[1:] else "planning.area_short"
        yield Word(key, {"count": len(short_areas), "of": len(named), **where})


def cost_sentences(costs: Costs, years: range) -> Iterator[Word]:
    """The demographic pressure in all, and the services whose costs rise and fall most."""
    added, pressure = costs.added[-1], costs.mean_pressure(len(years) - 1)

    def amount(at: int) -> Word:
        value = abs(rounded(added[at], rounding_step(np.inf, added[at])))
        unit = Word(costs.unit.key, {**costs.unit.values, "count": value})
        return Word("planning.amount", {"value": value, "unit": unit})

    if not np.isfinite(pressure[-1]):
        return
    key = "planning.costs_up" if added[-1] > 0 else "planning.costs_down"
    values = {
        "percent": abs(100 * pressure[-1]),
        "amount": amount(-1),
        "names": costs.names[:-1] or costs.names,
    }
    yield Word(
        key if round(added[-1]) else "planning.costs_same",
        {**values, "start": years[0], "end": years[-1]},
    )
    for key, sign in (("planning.rises_most", 1), ("planning.falls_most", -1)):
        if len(added) > 1 and sign * round(added[at := int((sign * added[:-1]).argmax())]) > 0:
            yield Word(key, {"name": costs.names[at], "amount": amount(at)})
