"""The intervals of a run, on the console."""

from scbproj.analysis.results import Results
from scbproj.analysis.uncertainty import Intervals
from scbproj.cli.console import Console


def print_intervals(results: Results, console: Console) -> None:
    """Those of the last year's population."""
    if found := results.option(Intervals):
        limits = {name: values[-1, 0] for name, values in found.quantiles.items()}
        console.print()
        console.say("uncertainty.console", year=results.outcome.years[-1], **limits)
