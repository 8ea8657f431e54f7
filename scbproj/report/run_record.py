"""What made the results: the program, the input, and all that there was to say about it."""

from datetime import datetime

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, Page, Table
from scbproj.model.provenance import Provenance
from scbproj.model.results import Results
from scbproj.problems import Problem
from scbproj.report.indicator_tables import origin_words
from scbproj.version import __version__


def page(results: Results, language: Language) -> Page:
    provenance = results.given.provenance
    problems = [*(provenance.problems if provenance else ()), *results.problems]
    tables = [
        _pairs("run", _facts(results, language), language),
        _problems("warnings", [p for p in problems if p.severity != "note"], language),
        _problems("notes", [p for p in problems if p.severity == "note"], language),
    ]
    if provenance and provenance.unused_sheets:
        left = [(name, say("record.not_copied", language)) for name in provenance.unused_sheets]
        tables.append(_pairs("unused", left, language))
    tables.append(_pairs("key", _key(results, language), language))
    return Page("record", say("record.title", language), [say("record.note", language)], tables)


def _facts(results: Results, language: Language) -> list[tuple[str, str]]:
    given = results.given
    provenance, remarks = given.provenance, given.remarks
    facts = {
        "name": given.title,
        "program": f"scbproj {__version__}",
        "time": datetime.now().astimezone().isoformat(" ", "seconds"),
        "input": _input(provenance, language),
        "sha256": provenance.sha256 if provenance and not provenance.changed else "",
        "source": remarks.source,
        "years": say("record.years_value", language, years=given.years, base=given.years[0] - 1),
        "scenario": results.scenario,
    }
    return [(say(f"record.{key}", language), value) for key, value in facts.items() if value]


def _input(provenance: Provenance | None, language: Language) -> str:
    if provenance is None:
        return say("record.no_file", language)
    name = provenance.path.name
    return say("record.changed", language, file=name) if provenance.changed else name


def _problems(name: str, problems: list[Problem], language: Language) -> Table:
    rows = dict.fromkeys((str(problem.place), problem.message(language)) for problem in problems)
    return _pairs(name, list(rows) or [("", say("record.none", language))], language)


def _key(results: Results, language: Language) -> list[tuple[str, str]]:
    terms = {"term.age": "age", "report.age5": "age5", "report.age10": "age10"}
    terms |= {"term.count": "count", "term.net_migration": "net_migration"}
    if results.given.origins == 1:
        rows = [(say("term.all", language), say("record.key_all", language))]
    else:
        terms["term.origin"] = "origin"
        labels = say("term.native", language), say("term.foreign", language)
        words = (f"{word.capitalize()}." for word in origin_words(results, language))
        rows = list(zip(labels, words, strict=True))
    open_age = results.given.open_age
    return rows + [
        (say(term, language), say(f"record.key_{key}", language, open_age=open_age))
        for term, key in terms.items()
    ]


def _pairs(name: str, rows: list[tuple[str, str]], language: Language) -> Table:
    left, right = zip(*rows, strict=True)
    columns = [
        Column(say(f"record.{name}_heading", language), left, "text"),
        Column(say(f"record.{name}_column", language), right, "prose"),
    ]
    return Table(columns)
