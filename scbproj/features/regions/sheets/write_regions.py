"""`Regions` as the sheets that give it back, and the same sheets left to be filled in."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Page
from scbproj.features.regions.region_data import SHARES, Regions, Schedule
from scbproj.features.regions.sheets import regional_layout as layout
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import SEXES, origin_names
from scbproj.workbook.forms import Form
from scbproj.workbook.long_tables import form_page
from scbproj.workbook.source import Frame

Columns = dict[str, list[Any]]


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    regions = assumptions.regions
    if regions is None:
        return []
    schedules = regions.schedules()
    content: dict[Form, Columns | list[dict[str, Any]]] = {
        layout.LIST: [_listed(regions, code) for code in regions.codes],
        layout.CHOICES: [
            {
                "consistent": "yes" if regions.consistent else "no",
                "graduated": "yes" if regions.graduated else None,
            }
        ],
        layout.START: _long(layout.START, {"persons": _start(regions)}, regions.codes),
        layout.LEVELS: _long(layout.LEVELS, regions.levels, regions.codes),
        layout.RATES: _long(layout.RATES, regions.own, regions.codes),
        layout.MOVES: _long(
            layout.MOVES,
            {name: schedules[name] for name in ("internal_risk", *SHARES) if name in schedules},
            regions.codes,
        ),
        layout.DESTINATIONS: _long(layout.DESTINATIONS, _destinations(regions), regions.codes),
        layout.TARGETS: [asdict(target) | {"region": target.code} for target in regions.targets],
    }
    return [form_page(form, rows, language) for form, rows in content.items() if rows]


def blank(frame: Frame, language: Language) -> list[Page]:
    """With no rows the sheets are switched off, so each has its example in words."""
    year = frame.years[-1]
    return [
        form_page(form, [], language, [say(f"regions.example_{form.key}", language, year=year)])
        for form in layout.FORMS
    ]


def _listed(regions: Regions, code: str) -> dict[str, Any]:
    groups = "; ".join(name for name, codes in regions.groups.items() if code in codes)
    rest = "yes" if code == regions.rest else None
    return {"region": code, "name": regions.names.get(code), "groups": groups or None, "rest": rest}


def _start(regions: Regions) -> Schedule:
    start = regions.start.astype(np.float64)
    start[np.array(regions.codes) == regions.rest] = np.nan
    return Schedule(start[None], regions.start_ages or tuple(range(start.shape[-1])))


def _destinations(regions: Regions) -> dict[str, Schedule]:
    """Without the rows that say 0, unless other years would then fill them in."""
    shares = regions.destinations
    if shares and len(shares.years) < 2:
        shares = Schedule(np.where(shares.values > 0, shares.values, np.nan), shares.ages)
    return {"destinations": shares} if shares else {}


def _long(form: Form, schedules: Mapping[str, Schedule], codes: Sequence[str]) -> Columns:
    """Schedules with the same years, ages, sexes and origins share their rows."""
    blocks: dict[object, dict[str, Schedule]] = defaultdict(dict)
    for name, schedule in schedules.items():
        blocks[schedule.years, schedule.ages, schedule.values.shape][name] = schedule
    regions = [field.key for field in form.fields if field.kind == "code"]
    columns: Columns = {field.key: [] for field in form.fields}
    for block in blocks.values():
        given = _rows(block, regions, codes)
        for key, values in columns.items():
            values += given.get(key) or [None] * len(given["ages"])
    return columns if any(columns.values()) else {}


def _rows(block: Mapping[str, Schedule], regions: Sequence[str], codes: Sequence[str]) -> Columns:
    """By region, then year, origin, sex and age. A row with no value is left out."""
    first = next(iter(block.values()))
    origins, sexes, _ = first.values.shape[-3:]
    lasts = [*(age - 1 for age in first.ages[1:]), None]
    labels: dict[str, Sequence[Any]] = {
        **dict.fromkeys(regions, codes),
        "year": first.years or [None],
        "origin": origin_names(2) if origins == 2 else [None],
        "sex": SEXES if sexes == 2 else [None],
        "ages": list(zip(first.ages, lasts, strict=True)) if len(lasts) > 1 else [None],
    }
    values = {name: np.moveaxis(schedule.values, 0, -4) for name, schedule in block.items()}
    kept = np.nonzero(~np.isnan(list(values.values())).all(axis=0))
    columns = {
        key: [names[index] for index in indices.tolist()]
        for (key, names), indices in zip(labels.items(), kept, strict=True)
    }
    return columns | {name: array[kept].tolist() for name, array in values.items()}
