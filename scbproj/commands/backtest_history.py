"""The method, tested on a history's own last years."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from scbproj.catalogue import Language
from scbproj.commands.answer import Answer
from scbproj.commands.loading import load_history
from scbproj.evaluation import backtest_report
from scbproj.evaluation.backtest import Backtest, backtest
from scbproj.formats.book import File
from scbproj.model.history import History
from scbproj.problems import Progress


def backtest_history(
    history: File | History,
    base_years: Sequence[int] = (),
    *,
    language: Language | None = None,
    progress: Progress | None = None,
) -> Answer[Backtest]:
    loaded = load_history(history)
    with loaded.named_in_errors():
        test = backtest(loaded.value, base_years, progress, date.today().year)
    language = language or loaded.language
    return Answer(
        value=test,
        language=language,
        problems=[(loaded.file, [*loaded.problems, *test.problems])],
        summary=backtest_report.short_backtest(test, language),
        sheets=partial(backtest_report.pages, test, language),
    )
