"""One page for decision makers. Every figure and word on it is worked out from the run."""

from collections.abc import Iterable

from scbproj.analysis.results import Results
from scbproj.catalogue import Language, Word, say
from scbproj.model.provenance import Remarks
from scbproj.tables.brief import Brief, Section
from scbproj.tables.page import Table
from scbproj.tables.summary import figures, findings, grounds


def pages(results: Results, language: Language) -> list[Brief]:
    def prose(sentences: Iterable[Word]) -> str:
        return " ".join(sentence[language] for sentence in sentences)

    def section(key: str, *paragraphs: str, table: Table | None = None) -> Section:
        heading = say(f"summary.{key}", language, years=given.years)
        return Section(heading, list(filter(None, paragraphs)), table)

    given = results.given
    notes = [Word("summary.subtitle", {"years": given.years})]
    notes += [Word("summary.scenario", {"name": results.scenario})] if results.scenario else []
    notes += [Word("inputs.modelled")] if (given.option(Remarks) or Remarks()).modelled else []
    chart_data, charts = figures.charts(results, language)
    points = [
        *grounds.assumptions(results),
        *([row] for row in grounds.adjustments(results, language)),
    ]
    sections = [
        section("ages", prose(findings.ages(results)), table=figures.age_table(results, language)),
        section("causes", prose(findings.causes(results)), prose(findings.places(results))),
        section(
            "assumptions",
            *(f"• {prose(point)}" for point in points),
            prose(grounds.origin(results)),
        ),
        section("method", prose([*grounds.method(results), *findings.certainty(results)])),
    ]
    title = given.title or say("summary.title", language)
    lead = prose(findings.total_change(results))
    return [Brief("summary", title, [prose(notes)], lead, charts, sections, chart_data)]
