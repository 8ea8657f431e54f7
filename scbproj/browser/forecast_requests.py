"""Requests about an open workbook's run."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from scbproj.browser.export_requests import EXPORTS
from scbproj.browser.request import Json, Request
from scbproj.browser.runs import loaded, projected
from scbproj.browser.serialising import choices_json, documents_json
from scbproj.browser.topics import topic_documents, topics
from scbproj.catalogue import say
from scbproj.commands import what_if
from scbproj.document.page import shown
from scbproj.features.scenarios.scenario_layout import SCENARIOS
from scbproj.features.scenarios.scenario_rows import BUILDING
from scbproj.model.assumptions import Assumptions
from scbproj.model.results import Results
from scbproj.problems import InputError, error
from scbproj.report.result_sheets import stamps_of

_MAIN = "main"
"""What `run` takes for the main projection's name."""
_CHOICES = ("last_year", "scenario", "region")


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
        "longest_delay": what_if.LONGEST_DELAY if BUILDING in what_if.components(given) else 0,
        "exports": EXPORTS,
    }


def usable_options(request: Request, projection: Json) -> list[str]:
    """The options that are not why a run is refused. It is refused if the workbook is why."""
    usable = _without_refused(request, projection)
    projected(request, usable)
    refused = (projection.keys() & _CHOICES) - usable.keys() or {"simulations", "seed"}
    return sorted(projection.keys() - refused - {"file", "map"})


def _without_refused(request: Request, projection: Json) -> Json:
    """The file, and each of the choices that it can be run with."""
    usable = {"file": projection["file"]}
    for name in _CHOICES:
        if name in projection:
            with suppress(InputError):
                projected(request, usable | {name: projection[name]})
                usable[name] = projection[name]
    return usable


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


def _versions(request: Request, before: Path, after: Json) -> tuple[Results, Results]:
    """The runs before and after a save. A new scenario is set against the old main projection."""
    earlier = {name: after[name] for name in _CHOICES if name in after} | {"file": before}
    try:
        old = projected(request, earlier).value
    except InputError:
        earlier = _without_refused(request, earlier)
        if "region" in after and "region" not in earlier:
            raise InputError([error("page.new_region")]) from None
        old = projected(request, earlier).value
    return old, projected(request, after).value


def changes(request: Request, before: Path, after: Json) -> Json:
    """The population in the last year that two versions of a workbook both have."""
    runs = _versions(request, before, after)
    outcomes = [each.outcome for each in runs]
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
    if "scenario" in after and runs[0].scenario != runs[1].scenario:
        sentence += " " + request.say("new_scenario")
    return {"sentence": sentence}


def reasons(request: Request, before: Path, after: Json) -> Json:
    from scbproj.evaluation import comparison, comparison_report

    old, new = _versions(request, before, after)
    if read := old.given.provenance:  # each version has a folder, which means nothing to the user
        old = replace(old, given=replace(old.given, provenance=replace(read, path=after["file"])))
    names = request.say("before"), request.say("after")
    pages = comparison_report.pages(comparison.compare(old, new), request.language, names)
    return {"documents": documents_json(pages, request.language)}
