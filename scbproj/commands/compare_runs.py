"""How and why two projections differ."""

from functools import cache, partial

from scbproj.catalogue import Language
from scbproj.commands.answer import Answer
from scbproj.commands.loading import load_assumptions
from scbproj.evaluation import comparison, comparison_report
from scbproj.features.compute import compute
from scbproj.formats.book import File
from scbproj.model.assumptions import Assumptions
from scbproj.model.results import Results
from scbproj.problems import InputError, Problem, in_file


def compare(
    a: File | Assumptions,
    b: File | Assumptions,
    *,
    scenario_a: str | None = None,
    scenario_b: str | None = None,
    language: Language | None = None,
) -> Answer[comparison.Comparison]:
    """`a` and `b` may be the same workbook. A refused A does not hide what is wrong with B."""
    load_once = cache(load_assumptions)
    results: list[Results] = []
    problems: dict[File | Assumptions, tuple[str, list[Problem]]] = {}
    refusals: dict[File | Assumptions, InputError] = {}
    for given, scenario in ((a, scenario_a), (b, scenario_b)):
        try:
            loaded = load_once(given)
            with loaded.named_in_errors():
                results.append(compute(loaded.value, scenario))
            problems[given] = loaded.file, [*loaded.problems, *results[-1].problems]
        except InputError as refused:
            refusals[given] = refused
    if refusals:
        raise _joined(*refusals.values())
    compared = comparison.compare(*results)
    language = language or loaded.language
    return Answer(
        value=compared,
        language=language,
        problems=list(problems.values()),
        summary=comparison_report.short_comparison(compared, language),
        sheets=partial(comparison_report.pages, compared, language),
    )


def _joined(first: InputError, second: InputError | None = None) -> InputError:
    if second is None:
        return first
    problems = [*in_file(first.problems, first.file), *in_file(second.problems, second.file)]
    return InputError(problems, language=second.language)
