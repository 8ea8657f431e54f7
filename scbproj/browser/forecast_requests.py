"""Requests about an open workbook's run."""

from pathlib import Path

from scbproj.browser.export_requests import EXPORTS
from scbproj.browser.request import Json, Request
from scbproj.browser.runs import loaded, projected
from scbproj.browser.serialising import choices_json, documents_json
from scbproj.browser.topics import topic_documents, topics
from scbproj.catalogue import say
from scbproj.commands import what_if
from scbproj.document.page import shown
from scbproj.evaluation import comparison, comparison_report
from scbproj.features.scenarios.scenario_layout import SCENARIOS
from scbproj.model.assumptions import Assumptions
from scbproj.report.result_sheets import stamps_of

_MAIN = "main"
"""What `run` takes for the main projection's name."""


def run(request: Request, projection: Json) -> Json:
    workbook = loaded(projection["file"], projection.get("last_year"))
    request.report(workbook.problems)
    results = projected(request, projection).value
    request.report(results.problems)
    given = workbook.value
    return {
        "title": results.given.title,
        "stamps": stamps_of(results, request.language),
        "first_year": given.first_year,
        "last_year": given.last_year,
        "scenario": results.scenario or _MAIN,
        "scenarios": _scenarios(request, given),
        "regions": _regions(request, given),
        "topics": choices_json(topics(request, results).items()),
        "sliders": [_slider(request, component) for component in what_if.components(given)],
        "exports": EXPORTS,
    }


def scenario_names(request: Request, file: Path) -> list[Json]:
    return _scenarios(request, loaded(file, None).value)


def _scenarios(request: Request, given: Assumptions) -> list[Json]:
    named = given.scenarios.names[1:] if given.scenarios else ()
    main = _MAIN, say("scenarios.main", request.language)
    return choices_json([main, *((name, name) for name in named)])


def _regions(request: Request, given: Assumptions) -> list[Json]:
    if given.regions is None:
        return []
    groups = ((name, name) for name in given.regions.groups)
    regions = zip(given.regions.codes, given.regions.labels, strict=True)
    return choices_json([("", request.say("all_regions")), *regions, *groups])


def _slider(request: Request, component: str) -> Json:
    [names] = (field.choices for field in SCENARIOS.fields if field.key == "component")
    percents = what_if.PERCENTS[component]
    label = names[component][request.language]
    return {"key": component, "label": label, "least": percents[0], "most": percents[-1]}


def topic(request: Request, projection: Json, topic: str) -> list[Json]:
    return topic_documents(request, projected(request, projection).value, topic)


def changes(request: Request, before: Json, after: Json) -> Json:
    """The population in the last year that two versions of a workbook both have."""
    outcomes = [projected(request, version).value.outcome for version in (before, after)]
    year = min(outcome.years[-1] for outcome in outcomes)
    if any(year not in outcome.years for outcome in outcomes):
        return {"sentence": request.say("no_common_year")}
    old, new = (round(o.population[o.population_years.index(year)].sum()) for o in outcomes)
    sentence = request.say(
        "unchanged" if new == old else "changed",
        year=year,
        before=shown(old, "count", request.language),
        after=shown(new, "count", request.language),
        difference=shown(new - old, "signed", request.language),
    )
    return {"sentence": sentence}


def reasons(request: Request, before: Json, after: Json) -> Json:
    compared = comparison.compare(*(projected(request, each).value for each in (before, after)))
    names = request.say("before"), request.say("after")
    pages = comparison_report.pages(compared, request.language, names)
    documents = documents_json(pages, request.language)
    for file in (before["file"], after["file"]):
        # Each version lies in a numbered folder, which means nothing to the user.
        in_folder = str(Path(file.parent.name, file.name))
        for document in documents:
            document["notes"] = [
                note.replace(f" {in_folder}", f" {file.name}") for note in document["notes"]
            ]
    return {"documents": documents}
