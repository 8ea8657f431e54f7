"""One page for decision makers. Every figure and word on it is worked out from the run."""

from collections.abc import Iterable

from scbproj.catalogue import Language, Text, Word, say
from scbproj.document.brief import Brief, Section
from scbproj.model.results import Results
from scbproj.report.result_charts import change_chart, population_chart
from scbproj.report.summary import assumptions_text, figures, findings
from scbproj.report.timeline import Timeline


def pages(results: Results, language: Language) -> list[Brief]:
    def prose(*parts: Iterable[Word | Text]) -> list[str]:
        """A paragraph for each part that has anything to say."""
        paragraphs = (" ".join(sentence[language] for sentence in part) for part in parts)
        return list(filter(None, paragraphs))

    def heading(key: str) -> str:
        return say(f"summary.{key}", language, years=given.years)

    given = results.given
    notes = [Word("summary.subtitle", {"years": given.years})]
    notes += [Word("summary.scenario", {"name": results.scenario})] if results.scenario else []
    notes += [Word("inputs.modelled")] if given.remarks.modelled else []
    timeline = Timeline.of(results)
    charts = [population_chart(timeline, language), change_chart(timeline, language)]
    points = [
        *assumptions_text.assumptions(results, language),
        *assumptions_text.adjustments(results, language),
    ]
    method = [*assumptions_text.method(results), *findings.certainty(results)]
    sections = [
        Section(
            heading("ages"), prose(findings.ages(results)), figures.age_table(results, language)
        ),
        Section(heading("causes"), prose(findings.causes(results), findings.places(results))),
        Section(heading("assumptions"), prose(assumptions_text.origin(results)), points=points),
        Section(heading("method"), prose(method)),
    ]
    title = given.title or say("summary.title", language)
    [lead] = prose(findings.total_change(results))
    return [Brief("summary", title, prose(notes), lead, charts, sections)]
