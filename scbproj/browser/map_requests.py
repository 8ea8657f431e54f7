"""The map that the user asks for with the controls beside it."""

from scbproj.browser.map_json import colouring_json
from scbproj.browser.request import Json, Request
from scbproj.browser.runs import projected
from scbproj.browser.serialising import choices_json, table_json
from scbproj.catalogue import say
from scbproj.features.maps import map_figures
from scbproj.model.age_groups import EVERYONE, AgeGroup


def map_view(
    request: Request, projection: Json, subject: str, measure: map_figures.Measure, year: int
) -> Json:
    """`subject` is ages, as `6-15` or `80-`, or `places:` and a service's name."""
    results, language = projected(request, projection).value, request.language
    years = results.outcome.population_years
    year = min(max(year, years[0]), years[-1])
    services = {
        f"places:{service}": service for service in map_figures.surpluses(results, language)
    }
    if subject in services:
        shown = map_figures.places_map(results, services[subject], year, language)
    else:
        group = _ages(subject, results.given.open_age)
        shown = map_figures.population_map(results, group, measure, year, language)
    subjects = {
        f"{group.first}-{'' if group.last is None else group.last}": map_figures.group_name(
            group, language
        )
        for group in map_figures.age_groups(results)
    } | {key: say("maps.places_of", language, service=name) for key, name in services.items()}
    return {
        "colouring": colouring_json(shown, table_json(shown.table)),
        "subjects": choices_json(subjects.items()),
        "years": [years[0], years[-1]],
    }


def _ages(subject: str, open_age: int) -> AgeGroup:
    """The nearest group that can be counted. A service that is gone since a save gives all ages."""
    if subject.startswith("places:"):
        return EVERYONE
    first, last = sorted(min(int(age or open_age), open_age) for age in subject.split("-"))
    return AgeGroup(first, None if last == open_age else last)
