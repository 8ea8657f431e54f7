"""One page for decision makers. Every figure and word on it is worked out from the run."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from scbproj.catalogue import Language, Text, Word, say
from scbproj.document.brief import Brief, Section
from scbproj.model.results import Results
from scbproj.report.result_charts import change_chart, population_chart
from scbproj.report.summary import assumptions_text, findings, services
from scbproj.report.summary.age_table import age_table
from scbproj.report.summary.wording import prose
from scbproj.report.timeline import Timeline


def pages(results: Results, language: Language, *, with_assumptions: bool = True) -> list[Brief]:
    def paragraphs(*parts: Iterable[Word | Text]) -> list[str]:
        """One for each part that has anything to say."""
        return list(filter(None, (prose(part, language) for part in parts)))

    def heading(key: str) -> str:
        return say(f"summary.{key}", language, years=given.years)

    given, timeline = results.given, Timeline.of(results)
    notes = [Word("summary.subtitle", {"years": given.years})]
    notes += [Word("summary.scenario", {"name": results.scenario})] if results.scenario else []
    notes += [Word("inputs.modelled")] if given.remarks.modelled else []
    where = [*findings.housing(results), *findings.regions_changing_most(results)]
    by_age = age_table(timeline.by_age, results.outcome.population_years, language)
    sections = [
        Section(heading("ages"), paragraphs(findings.ages(results)), by_age),
        Section(heading("causes"), paragraphs(findings.causes(timeline), where)),
    ]
    if on_services := paragraphs(chain(*services.conclusions(results, language))):
        sections.append(Section(say("planning.heading", language), on_services))
    if with_assumptions:
        points = [
            *assumptions_text.assumptions(timeline, language).values(),
            *assumptions_text.adjustments(results, language),
        ]
        origin = [
            *assumptions_text.regions_reason(results),
            *assumptions_text.short_source(results),
        ]
        sections.append(Section(heading("assumptions"), paragraphs(origin), points=points))
    certainty = [*findings.interval(results), *findings.scenario_range(results)]
    method = paragraphs([*assumptions_text.method(results), *certainty])
    sections.append(Section(heading("method"), method))

    title = given.title or say("summary.title", language)
    lead = prose(findings.total_change(results), language)
    charts = [population_chart(timeline, language), change_chart(timeline, language)]
    charts = [replace(chart, unit="") for chart in charts]
    return [Brief("summary", title, paragraphs(notes), lead, charts, sections)]
