"""The figures on a map, and in the GeoJSON file: an age group's persons, or a service's places."""

from functools import lru_cache
from typing import Literal

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.maps import FRAME, UNMAPPED, Map, Shade
from scbproj.document.page import Column, Table
from scbproj.features.maps.colour_scales import Scale, diverging, of_places, sequential, shade_of
from scbproj.features.maps.map_layout import layout
from scbproj.features.regions.report.area_totals import Areas
from scbproj.formats.geojson import geojson_bytes
from scbproj.model.age_groups import COMPULSORY_SCHOOL, EVERYONE, PRESCHOOL, AgeGroup, group_sets
from scbproj.model.axes import Array, ratio
from scbproj.model.results import Results

Measure = Literal["percent", "change", "persons", "share"]
TITLES: dict[Measure, str] = {
    "percent": "maps.percent_title",
    "change": "maps.change_title",
    "persons": "maps.persons_title",
    "share": "maps.share_title",
}
_FEWEST = 10
"""An area with fewer persons than this in both years has no change in per cent on the map."""


def age_groups(results: Results) -> list[AgeGroup]:
    """The groups on offer: everybody, the school ages and those of the result sheets."""
    sets = group_sets(results.given.age_groups, results.given.open_age)
    groups = [EVERYONE, PRESCHOOL, COMPULSORY_SCHOOL, *(g for one in sets for g in one.groups)]
    return list({group.span: group for group in groups}.values())


def group_name(group: AgeGroup, language: Language) -> str:
    return say("maps.everybody", language) if group == EVERYONE else group.label(language)


def surpluses(results: Results, language: Language) -> dict[str, Array]:
    """Places less need as `(year, region)`, for each service that has places by region."""
    needs = (results.part_of or results).needs
    if needs is None or (places := needs.places) is None:
        return {}
    each = {
        places.services[m].label(language): places.surplus_by_region(m) for m in places.measures
    }
    return {name: surplus for name, surplus in each.items() if not np.isnan(surplus).all()}


@lru_cache(1)  # the page asks again at each move of its slider
def _persons(results: Results) -> Array:
    """`(year, region, age)`, for all the regions also when the results are one region's."""
    whole = results.part_of or results
    assert whole.regional is not None
    areas = Areas.of(whole.regional, whole.outcome, "en")
    return areas.whole[:, : areas.regions]


def population_map(
    results: Results, group: AgeGroup, measure: Measure, year: int, language: Language
) -> Map:
    """The scale is the same for all years, so that they can be compared."""
    years, by_age = results.outcome.population_years, _persons(results)
    persons, at = group.total(by_age), years.index(year)
    change, share = persons - persons[0], ratio(persons, by_age.sum(axis=-1))
    relative = ratio(change, persons[0])
    columns = [
        *(Column(years[index], persons[index]) for index in sorted({0, at})),
        Column(say("maps.change", language), change[at], "signed"),
        Column(say("maps.percent", language), relative[at], "signed_percent"),
    ]
    percent = say("maps.percent_sign", language)
    match measure:
        case "percent":
            values = np.where(persons[0] == 0, np.inf, 100 * relative)
            values[np.maximum(persons, persons[0]) < _FEWEST] = np.nan
            scale = diverging(values[-1], percent, language)
        case "change":
            values, scale = change, diverging(change[-1], "", language)
        case "persons":
            values, scale = persons, sequential(persons, "", language)
        case "share":
            values, scale = 100 * share, sequential(100 * share, percent, language)
            columns.append(Column(say("maps.share", language), share[at], "percent"))
    name = group_name(group, language)
    title = say(TITLES[measure], language, group=name, year=year, years=years[: at + 1])
    unknown = say("maps.too_few", language, count=_FEWEST)
    return _map(results, title, values[at], scale, unknown, columns, language)


def places_map(results: Results, service: str, year: int, language: Language) -> Map:
    surplus = surpluses(results, language)[service]
    values = surplus[results.outcome.population_years.index(year)]
    title = say("maps.places_title", language, service=service, year=year)
    columns = [Column(say("maps.surplus", language), values, "signed")]
    scale, unknown = of_places(surplus, language), say("maps.no_places", language)
    return _map(results, title, values, scale, unknown, columns, language)


def _map(
    results: Results,
    title: str,
    values: Array,
    scale: Scale,
    unknown: str,
    columns: list[Column],
    language: Language,
) -> Map:
    """`unknown` is the legend's text for the areas whose value is NaN."""
    boundaries = results.boundaries
    assert boundaries is not None
    regions, grey = boundaries.regions, Shade(unknown, UNMAPPED, FRAME)
    shades = [grey if np.isnan(value) else shade_of(value, scale) for value in values.tolist()]
    legend = [*scale[1], grey] if grey in shades else scale[1]
    counts = [f"{shade.label}: {shades.count(shade)}" for shade in legend if shade in shades]
    return Map(
        title=title,
        alternative_text=say("maps.alternative_text", language, title=title, counts=counts),
        layout=layout(boundaries),
        legend=legend,
        shades=shades,
        table=Table([Column(say("term.region", language), regions.labels, "text"), *columns]),
        chosen=regions.positions(results.region) if results.region else (),
    )


def geojson_file(results: Results) -> bytes:
    """A feature for each region, with its boundary as it was given and a field for each figure."""
    boundaries, by_age = results.boundaries, _persons(results)
    assert boundaries is not None
    figures = {"population": by_age.sum(axis=-1)}
    for group in age_groups(results)[1:]:
        figures[f"age_{group.first}_{'up' if group.last is None else group.last}"] = group.total(
            by_age
        )
    figures |= {
        f"surplus_{service}": values for service, values in surpluses(results, "en").items()
    }
    regions, features = boundaries.regions, boundaries.source.features
    areas = []
    for region, code in enumerate(regions.codes):
        properties = {"region": code, "name": regions.names.get(code, "")} | {
            f"{name}_{year}": None if np.isnan(value) else int(value)
            for name, values in figures.items()
            for year, value in zip(results.outcome.population_years, values[:, region], strict=True)
        }
        own = (features[at] for at, matched in boundaries.match.items() if matched == region)
        areas.append((properties, [polygon for feature in own for polygon in feature.polygons]))
    return geojson_bytes(areas, boundaries.source.crs)
