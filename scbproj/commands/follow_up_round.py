"""An earlier projection, compared with what happened."""

from functools import partial

from scbproj.catalogue import Language
from scbproj.commands.answer import Answer
from scbproj.commands.loading import load_assumptions, load_history
from scbproj.evaluation import followup, followup_report
from scbproj.features.compute import compute
from scbproj.formats.book import File
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History


def follow_up(
    earlier: File | Assumptions, history: File | History, *, language: Language | None = None
) -> Answer[followup.FollowUp]:
    observed, old = load_history(history), load_assumptions(earlier)
    with old.named_in_errors():
        results = compute(old.value)
    with observed.named_in_errors():
        followed = followup.follow_up(results, observed.value)
    language, names = language or old.language, (old.file, observed.file)
    headlines = [followup_report.headline(followed), *followup_report.outside_headlines(followed)]
    # The warning on the first projected year asks for a change to a year that has now passed.
    warned = [problem for problem in results.problems if problem.code != "estimate.first_year"]
    return Answer(
        value=followed,
        language=language,
        problems=[
            (old.file, [*old.problems, *warned]),
            (observed.file, [*observed.problems, *followed.problems]),
        ],
        summary=[line[language] for line in headlines],
        sheets=partial(followup_report.pages, followed, results, observed.value, names, language),
        tables=lambda: {"followup": followup_report.tidy(followed)},
    )
