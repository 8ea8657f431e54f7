"""What assumptions must obey, and what is merely unlikely.

The rules take plain arrays, named like the fields of `Assumptions`, and say where they are
broken. They run on a half-read workbook too, where NaN stands for what could not be read.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from scbproj.model.axes import Array, Mask, emigration_with_factor
from scbproj.model.lifetable import life_expectancy
from scbproj.problems import Problem, error, warning

RISKS = ("death_risk", "emigration_risk", "naturalisation_risk", "move_out_risk")
COUNTS = ("start", "immigrants", "movers_in")
ROUNDING = 1e-9
"""How far one cohort's risks may sum above 1."""
SHARES_ROUNDING = 0.005
"""How far from 1 shares may sum. Within that, they are scaled to 1."""
LARGEST_COUNT = 1e12

TOTAL_FERTILITY = (0.05, 15.0)
LIKELY_LIFE_EXPECTANCY = (30.0, 110.0)
LIKELY_BOYS_SHARE = (0.48, 0.55)
OUTFLOWS = {"immigrants": "emigration_risk", "movers_in": "move_out_risk"}
"""The risk that each inflow is compared with."""
FEW_PERSONS = 5
"""A flow this small may be any multiple of the opposite one."""


@dataclass(frozen=True, eq=False)
class Flaw:
    """A broken rule: the cells `where` of the array `name`, each with a value to show."""

    code: str
    name: str
    where: Mask
    shown: Array
    values: Mapping[str, object] = field(default_factory=dict)


def errors(arrays: Mapping[str, Array], projected: slice) -> list[Flaw]:
    """Values that cannot be run."""
    flaws = [flaw for name in arrays for flaw in _out_of_range(name, arrays[name], projected)]
    flaws += _risk_sums(arrays, projected)
    flaws += _total_fertility(arrays["fertility"])
    return [flaw for flaw in flaws if flaw.where.any()]


def plausibility_warnings(arrays: Mapping[str, Array], projected: slice) -> list[Flaw]:
    """Values that are possible but unlikely."""
    flaws = list(_life_tables(arrays["death_risk"], projected))
    for name in arrays.keys() - {"start", "emigration_factor", "net_migrants"}:
        flaws.append(_jumps(name, arrays[name], projected))
    for name in arrays.keys() & OUTFLOWS:
        flaws += _inflow_sizes(name, arrays, projected)
    return sorted((flaw for flaw in flaws if flaw.where.any()), key=lambda flaw: flaw.name)


def setting_errors(boys_share: float, foreign_child_share: float) -> dict[str, Problem]:
    """Shares outside 0–1, by field name."""
    shares = {"boys_share": boys_share, "foreign_child_share": foreign_child_share}
    return {
        name: error("model.share", value=share)
        for name, share in shares.items()
        if not 0 <= share <= 1
    }


def setting_warnings(boys_share: float) -> dict[str, Problem]:
    """Unlikely shares, by field name."""
    low, high = LIKELY_BOYS_SHARE
    if low <= boys_share <= high or not 0 <= boys_share <= 1:
        return {}
    return {"boys_share": warning("model.boys_share", value=boys_share, low=low, high=high)}


def _in_years(values: Array, years: slice) -> Mask:
    inside = np.zeros(values.shape, dtype=bool)
    inside[years] = True
    return inside


def _out_of_range(name: str, values: Array, projected: slice) -> Iterator[Flaw]:
    needed = _in_years(values, slice(None) if name == "start" else projected)
    yield Flaw("model.missing", name, np.isnan(values) & needed, values)
    if name != "net_migrants":
        yield Flaw("model.negative", name, values < 0, values)
    if name in RISKS:
        yield Flaw("model.risk_above_one", name, values > 1, values)
    else:
        yield Flaw("model.too_large", name, np.abs(values) > LARGEST_COUNT, values)


def _risk_sums(arrays: Mapping[str, Array], projected: slice) -> Iterator[Flaw]:
    """Risks that sum above 1. The error names the largest of them, other than the death risk."""
    risks = {
        name: np.where((arrays[name] >= 0) & (arrays[name] <= 1), arrays[name], 0.0)
        for name in RISKS
        if name in arrays
    }
    if "emigration_factor" in arrays:
        risks["emigration_risk"] = emigration_with_factor(
            risks["emigration_risk"], arrays["emigration_factor"]
        )
    total = np.sum(list(risks.values()), axis=0)
    excess = (total > 1 + ROUNDING) & _in_years(total, projected)
    del risks["death_risk"]
    if excess.any():
        largest = np.argmax(list(risks.values()), axis=0)
        for position, name in enumerate(risks):
            yield Flaw("model.risks_sum", name, excess & (largest == position), total)


def _total_fertility(fertility: Array) -> Iterator[Flaw]:
    low, high = TOTAL_FERTILITY
    total = np.broadcast_to(fertility.sum(axis=-1, keepdims=True), fertility.shape)
    yield Flaw("model.fertility_high", "fertility", total > high, total)
    yield Flaw("model.fertility_low", "fertility", (total > 0) & (total < low), total)


def _life_tables(death_risk: Array, projected: slice) -> Iterator[Flaw]:
    tabled = _in_years(death_risk, projected)
    tabled &= ((death_risk >= 0) & (death_risk <= 1)).all(axis=-1, keepdims=True)
    risk = np.where(tabled, death_risk, np.nan)
    at_birth = np.broadcast_to(life_expectancy(risk)[..., :1], risk.shape)
    low, high = LIKELY_LIFE_EXPECTANCY
    unlikely = (at_birth < low) | (at_birth > high)
    yield Flaw(
        "model.life_expectancy", "death_risk", unlikely, at_birth, {"low": low, "high": high}
    )

    ages = np.arange(risk.shape[-1])
    certain = (risk == 1) & (ages < ages[-2])
    first_certain = certain & (certain.cumsum(axis=-1) == 1)
    yield Flaw("model.table_dies_out", "death_risk", first_certain, risk)
    endless = tabled & np.isnan(at_birth) & (ages == ages[-1])
    yield Flaw("model.table_never_ends", "death_risk", endless, risk)


def _inflow_sizes(name: str, arrays: Mapping[str, Array], projected: slice) -> Iterator[Flaw]:
    """Counts that are out of all proportion, as when rates, shares or a population were pasted.

    They are compared with the start population, and with those of it who leave in a year.
    """
    counts, start = arrays[name], arrays["start"]
    inflow = counts.sum(axis=-1, keepdims=True)
    shown, in_use = np.broadcast_to(inflow, counts.shape), _in_years(counts, projected)
    persons = start.sum(axis=(0, 2))[:, None]
    too_large = (inflow > persons / 2 + FEW_PERSONS) & (persons > 0)
    yield Flaw("reading.inflow_large", name, too_large & in_use, shown)

    if (risks := arrays.get(OUTFLOWS[name])) is not None:
        outflow = (risks[..., 1:] * start).sum(axis=-1, keepdims=True)
        like_rates = (counts < 1).all(axis=-1, keepdims=True)
        too_small = inflow * np.where(like_rates, 5, 25) < outflow - FEW_PERSONS
        is_copy = (counts == risks).all(axis=-1, keepdims=True)
        both_sexes = inflow.sum(axis=2, keepdims=True)
        sums_to_100 = (abs(inflow - 100) < 1) | (abs(both_sexes - 100) < 1)
        like_percent = sums_to_100[projected].all(axis=0) & (3 * inflow < outflow)
        wrong = (too_small | is_copy | like_percent) & (inflow > 0)
        yield Flaw("reading.inflow_small", name, wrong & in_use, shown)


def _jumps(name: str, values: Array, projected: slice) -> Flaw:
    """A projected year whose total is ten times, or a tenth of, the projected year's before it."""
    totals = values[projected].sum(axis=-1, keepdims=True)
    before, after = totals[:-1], totals[1:]
    larger, smaller = np.maximum(before, after), np.minimum(before, after)
    jump = np.zeros(values.shape, dtype=bool)
    jump[projected][1:] = (smaller > 0) & (larger >= 10 * smaller * (1 - ROUNDING))
    return Flaw("model.jump", name, jump, values)
