"""The last runs, kept so that each part of the page can ask about one without running it again."""

from functools import lru_cache
from pathlib import Path

from scbproj.browser.map_files import with_map
from scbproj.browser.request import Json, Request, check_range
from scbproj.commands.answer import Answer
from scbproj.commands.loading import Loaded, load_assumptions
from scbproj.commands.run_projection import run
from scbproj.features.uncertainty.prediction_intervals import SEEDS, SIMULATIONS
from scbproj.model.assumptions import Assumptions
from scbproj.model.results import Results

_KEPT = 2
"""Enough for a workbook before and after a save. A run with many regions is large."""
_runs: dict[object, Answer[Results]] = {}


@lru_cache(_KEPT)
def loaded(file: Path, last_year: int | None) -> Loaded[Assumptions]:
    """The page gives each version of a file a path of its own."""
    return load_assumptions(file, last_year)


def projected(request: Request, projection: Json) -> Answer[Results]:
    """`projection` has the file, and the options of `run`."""
    key = request.language, frozenset(projection.items())
    answer = _runs.pop(key, None)
    while len(_runs) >= _KEPT:
        del _runs[next(iter(_runs))]
    _runs[key] = answer or _run(request, **projection)
    return _runs[key]


def _run(
    request: Request,
    file: Path,
    last_year: int | None = None,
    scenario: str | None = None,
    region: str | None = None,
    simulations: int | None = None,
    seed: int | None = None,
    map: Path | None = None,
) -> Answer[Results]:
    check_range("simulations", simulations, SIMULATIONS)
    check_range("seed", seed, SEEDS)
    answer = run(
        loaded(file, last_year).value,
        scenario=scenario,
        region=region,
        simulations=simulations,
        seed=seed,
        language=request.language,
        progress=request.progress,
    )
    return with_map(answer, map)
