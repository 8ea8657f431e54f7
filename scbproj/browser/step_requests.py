"""The year's steps. Each runs a use case, writes its files, and gives what it says."""

import re
from dataclasses import replace
from pathlib import Path

from scbproj.browser.request import Json, Request
from scbproj.browser.step_results import finished
from scbproj.commands import estimate_assumptions
from scbproj.commands.backtest_history import backtest_history
from scbproj.commands.compare_runs import compare as compare_runs
from scbproj.commands.follow_up_round import follow_up
from scbproj.commands.roll_over_round import roll_over


def estimate(request: Request, history: Path, last_year: int | None = None) -> Json:
    answer = estimate_assumptions.estimate(history, last_year=last_year, language=request.language)
    return finished(request, answer, request.say("file_estimate", stem=history.stem))


def subareas(request: Request, workbook: Path, history: Path) -> Json:
    answer = estimate_assumptions.estimate_regions(history, workbook, language=request.language)
    return finished(request, answer, request.say("file_subareas", stem=workbook.stem))


def followup(request: Request, workbook: Path, history: Path) -> Json:
    answer = follow_up(workbook, history, language=request.language)
    return finished(request, answer, request.say("file_followup", stem=workbook.stem))


def rollover(
    request: Request,
    workbook: Path,
    history: Path,
    regions: Path | None = None,
    last_year: int | None = None,
) -> Json:
    answer = roll_over(workbook, history, regions, last_year=last_year, language=request.language)
    without_year = re.sub(r"-(\d{4}|resultat|results)\b", "", workbook.stem)
    return finished(request, answer, f"{without_year}-{answer.value.first_year}")


def compare(request: Request, a: Path, b: Path, scenario_a: str = "", scenario_b: str = "") -> Json:
    answer = compare_runs(
        a,
        b,
        scenario_a=scenario_a or None,
        scenario_b=scenario_b or None,
        language=request.language,
    )
    answer = replace(answer, summary=())  # its first sheet says the same, with charts
    return finished(request, answer, request.say("file_comparison", stem=b.stem))


def backtest(request: Request, history: Path, base_years: str = "") -> Json:
    years = [int(year) for year in re.findall(r"\d{4}", base_years)]
    answer = backtest_history(history, years, language=request.language, progress=request.progress)
    return finished(request, answer, request.say("file_backtest", stem=history.stem))
