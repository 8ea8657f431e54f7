"""One page for decision makers. Every figure and word on it is worked out from the run."""

from collections.abc import Iterable

from scbproj.analysis.results import Results
from scbproj.catalogue import Language, Word, say
from scbproj.model.provenance import Remarks
from scbproj.tables.brief import Brief, Section
from scbproj.tables.summary import figures, findings, grounds


def pages(results: Results, language: Language) -> list[Brief]:
    def prose(sentences: Iterable[Word]) -> str:
        return " ".join(sentence[language] for sentence in sentences)

    def section(key: str, *paragraphs: str) -> Section:
        table = figures.age_table(results, language) if key == "ages" else None
        return Section(say(f"summary.{key}", language), list(filter(None, paragraphs)), table)

    given = results.given
    notes = [Word("summary.subtitle", {"years": given.years})]
    notes += [Word("summary.scenario", {"name": results.scenario})] if results.scenario else []
    notes += [Word("inputs.modelled")] if (given.option(Remarks) or Remarks()).modelled else []
    chart_data, charts = figures.charts(results, language)
    sections = [
        section("ages", prose(findings.ages(results))),
        section("causes", prose([*findings.causes(results), *findings.places(results)])),
        section(
            "assumptions",
            prose(grounds.levels(results)),
            prose(grounds.reasons(results, language)),
            *grounds.adjustments(results, language),
        ),
        section("method", prose([*grounds.method(results), *findings.certainty(results)])),
    ]
    title = given.title or say("summary.title", language)
    lead = prose(findings.total_change(results))
    return [Brief("summary", title, [prose(notes)], lead, charts, sections, chart_data)]
