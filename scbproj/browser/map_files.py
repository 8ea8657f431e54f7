"""The boundaries that go with the open workbook."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from scbproj.catalogue import Word
from scbproj.commands.answer import Answer
from scbproj.features.maps.joining import with_boundaries
from scbproj.formats.geojson import read_geojson
from scbproj.model.results import Results
from scbproj.problems import InputError, warning

_read = lru_cache(1)(read_geojson)


def with_map(answer: Answer[Results], file: Path | None) -> Answer[Results]:
    """Boundaries that cannot be used give a warning, so that the forecast is still shown."""
    results = answer.value
    try:
        return replace(answer, value=with_boundaries(results, _read(file))) if file else answer
    except InputError as refused:
        [cause] = refused.problems
        left_out = warning(
            "maps.left_out", file=refused.file, reason=Word(cause.code, cause.values)
        )
        return replace(answer, value=replace(results, problems=(*results.problems, left_out)))
