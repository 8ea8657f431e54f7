"""The population and its changes, a row a year."""

from collections.abc import Mapping

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, Style, year_column
from scbproj.model.axes import Array
from scbproj.model.indicators import total
from scbproj.model.outcome import Outcome

_BALANCES = ("net_migration", "net_moves", "change")


def overview(outcome: Outcome) -> dict[str, Array]:
    """Totals for the base year, where events are NaN, and the projected years.

    `net_migration` is international. Domestic moves are there if the projection has any.
    """
    totals = {name: total(counts) for name, counts in outcome.arrays().items()}
    events = {name: totals[name] for name in ("births", "deaths", "immigration", "emigration")}
    net = totals["immigration"] - totals["emigration"]
    events["net_migration"] = net + totals.get("net_migration", 0)
    if totals.keys() & {"moves_in", "moves_out", "internal_in", "internal_out"}:
        nobody = np.zeros_like(net)
        for way in ("in", "out"):
            moves = (totals.get(f"{kind}_{way}", nobody) for kind in ("moves", "internal"))
            events[f"moves_{way}"] = sum(moves, nobody)
        events["net_moves"] = events["moves_in"] - events["moves_out"]
    events["change"] = np.diff(totals["population"], axis=0)
    return {"population": totals["population"]} | {
        name: from_base_year(values) for name, values in events.items()
    }


def from_base_year(values: Array) -> Array:
    """Values for the projected years, with NaN for the base year before them."""
    return np.insert(values, 0, np.nan, axis=0)


def overview_columns(outcome: Outcome, language: Language) -> Mapping[str, Column]:
    columns = {"year": year_column(outcome.population_years, language)}
    for name, values in overview(outcome).items():
        style: Style = "signed" if name in _BALANCES else "count"
        columns[name] = Column(say(f"term.{name}", language), values, style)
    return columns
