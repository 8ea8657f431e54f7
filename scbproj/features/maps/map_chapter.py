"""The report's maps: the total, the school ages, the oldest, and each service's places."""

from collections.abc import Iterator
from dataclasses import replace

from scbproj.catalogue import Language, say
from scbproj.document.chapters import Block, Paragraph
from scbproj.document.key_figures import key_groups
from scbproj.features.maps.joining import Boundaries
from scbproj.features.maps.map_figures import places_map, population_map, surpluses
from scbproj.features.maps.map_layout import layout, short_codes
from scbproj.model.age_groups import COMPULSORY_SCHOOL, EVERYONE
from scbproj.model.results import Results


def blocks(results: Results, language: Language) -> Iterator[Block]:
    boundaries, last = results.boundaries, results.outcome.years[-1]
    assert boundaries is not None
    yield Paragraph(say("maps.reading", language))
    total = population_map(results, EVERYONE, "percent", last, language)
    yield replace(total, note=" ".join(_notes(boundaries, language)), adjustable=True)
    for group in (COMPULSORY_SCHOOL, key_groups(results.given.open_age)[-1]):
        yield population_map(results, group, "percent", last, language)
    if services := surpluses(results, language):
        yield Paragraph(say("maps.reading_places", language))
        yield from (places_map(results, service, last, language) for service in services)


def _notes(boundaries: Boundaries, language: Language) -> Iterator[str]:
    """On the insets, the areas that are shown by a number only, and those that are not shown."""
    regions, labels = boundaries.regions, layout(boundaries).labels
    if layout(boundaries).frames:
        yield say("maps.insets", language)
    codes = short_codes(regions.codes)
    names = [regions.names.get(code, code) for code in regions.codes]
    numbered = {at.area for at in labels if at.area is not None and at.lines == [codes[at.area]]}
    if key := [
        f"{codes[at]}\xa0=\xa0{names[at]}" for at in sorted(numbered) if codes[at] != names[at]
    ]:
        yield say("maps.key", language, areas=key)
    if boundaries.missing:
        yield say("maps.not_drawn", language, areas=boundaries.missing)
