"""From assumptions to results, through every feature that they switch on."""

from scbproj.analysis.results import Results
from scbproj.model.assumptions import Assumptions
from scbproj.model.engine import project


def compute(assumptions: Assumptions, scenario: str | None = None) -> Results:
    return Results(given=assumptions, effective=assumptions, outcome=project(assumptions))
