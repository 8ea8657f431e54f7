"""From the regional sheets to `Regions`, with the row of every problem."""

from collections import defaultdict
from typing import Any

import numpy as np

from scbproj.features.regions.region_data import (
    OWN_RATES,
    SHARES,
    Regions,
    Schedule,
    Target,
    empty_codes,
    unbalanced,
)
from scbproj.features.regions.sheets import regional_layout as layout
from scbproj.features.regions.sheets.directory import MOST_REPORTED, UNKNOWN, Directory
from scbproj.features.regions.sheets.regional_cells import NO_ROW, Cells, cells_of
from scbproj.formats import limits
from scbproj.model.axes import IntArray
from scbproj.model.names import is_total, region_key
from scbproj.problems import Place, Problem, error, note, warning
from scbproj.workbook.forms import Form
from scbproj.workbook.long_tables import Records
from scbproj.workbook.source import Frame, Source

MANY_PERSONS = 10
"""An age without a row is no surprise unless the ages on both sides of it hold this many."""


def read(source: Source) -> Regions | None:
    sheets = {form: found for form in layout.FORMS if (found := source.records(form)) is not None}
    filled = {form: records for form, records in sheets.items() if len(records)}
    if not filled.keys() - {layout.CHOICES}:
        return None
    if layout.START not in filled:
        if layout.START not in sheets or sheets[layout.START].sound:
            place = Place(next(iter(filled.values())).grid.name)
            source.problems.append(error("regions.no_start", place, sheet=layout.START.name))
        return None
    if source.frame is None or (layout.LIST in sheets and not sheets[layout.LIST].sound):
        return None
    listing = filled.get(layout.LIST) or filled[layout.START]
    if (count := len(set(map(region_key, set(listing.columns["region"]))))) > limits.REGIONS:
        place = Place(listing.grid.name)
        source.problems.append(
            error("reading.too_many_regions", place, count=count, limit=limits.REGIONS)
        )
        return None
    reader = _Reader(filled, source.frame)
    fields = reader.fields()
    source.problems += reader.problems
    sound = all(records.sound for records in sheets.values())
    failed = any(problem.severity == "error" for problem in reader.problems)
    return Regions(**fields) if sound and not failed else None


class _Reader:
    def __init__(self, sheets: dict[Form, Records], frame: Frame) -> None:
        self.sheets, self.frame = sheets, frame
        self.problems: list[Problem] = []
        if layout.LIST in sheets:
            self.directory = Directory.listed(sheets[layout.LIST], self.problems)
        else:
            self.directory = Directory.found_in(sheets[layout.START])
        self.positions = {
            form: [
                self.directory.positions(records, field.key, self.problems)
                for field in form.fields
                if field.kind == "code"
            ]
            for form, records in sheets.items()
        }
        self.codes = tuple(self.directory.codes)

    def fields(self) -> dict[str, Any]:
        """The arguments for `Regions`, which mean nothing if there are errors."""
        listing = self._listing()
        levels, own = (self._columns(form, OWN_RATES) for form in (layout.LEVELS, layout.RATES))
        start = self._start(listing["rest"])
        empty = empty_codes(self.codes, start["start"], listing["rest"]) if start else []
        return {
            "codes": self.codes,
            "names": self.directory.names,
            **self._choices(),
            "levels": {name: cells.schedule(1.0) for name, cells in levels.items()},
            "own": {name: cells.schedule(np.nan) for name, cells in own.items()},
            "targets": self._targets(),
            **listing,
            **start,
            **self._moves(empty),
        }

    def _listing(self) -> dict[str, Any]:
        groups, rest = defaultdict(list), ""
        spelled: dict[str, str] = {}
        for row in self.sheets.get(layout.LIST, ()):
            code = self.codes[self.positions[layout.LIST][0][row.index]]
            names = (name.strip() for name in (row["groups"] or "").split(";"))
            for group in dict.fromkeys(spelled.setdefault(region_key(n), n) for n in names):
                groups[group].append(code)
            if row["rest"] == "yes":
                if rest:
                    self.problems.append(error("regions.two_rests", row.place("rest"), first=rest))
                rest = rest or code
        return {"groups": {name: tuple(c) for name, c in groups.items() if name}, "rest": rest}

    def _choices(self) -> dict[str, bool]:
        rows = list(self.sheets.get(layout.CHOICES, ()))
        self.problems += [error("regions.one_row", row.place()) for row in rows[1:2]]
        return {
            "consistent": not rows or rows[0]["consistent"] != "no",
            "graduated": bool(rows) and rows[0]["graduated"] == "yes",
        }

    def _columns(self, form: Form, keys: tuple[str, ...]) -> dict[str, Cells]:
        """The columns that have values; none after a faulty row, which would cause false errors."""
        records = self.sheets.get(form)
        if records is None:
            return {}
        misfits = [] if form is layout.START else _misfits(records, self.frame)
        self.problems += misfits
        regions = self.positions[form]
        if misfits or not records.sound or any((found == UNKNOWN).any() for found in regions):
            return {}
        count, open_age = len(self.codes), self.frame.open_age
        made = {
            key: cells_of(records, key, regions, count, open_age, self.problems) for key in keys
        }
        return {key: cells for key, cells in made.items() if cells}

    def _start(self, rest: str) -> dict[str, Any]:
        cells = self._columns(layout.START, ("persons",)).get("persons")
        if cells is None:
            return {}
        rows, start = cells.rows[0], cells.schedule(0.0).values[0]
        coarse = np.flatnonzero(np.bincount(rows[start > 0]) > 1)
        if coarse.size:
            self.problems.append(error("regions.coarser", cells.place(coarse), count=len(coarse)))
        sheet = Place(cells.records.grid.name)
        for code, own in zip(self.codes, rows, strict=True):
            if is_total(code):
                self.problems.append(error("regions.total", cells.place(own), found=code))
            elif code == rest and (own != NO_ROW).any():
                self.problems.append(error("regions.rest_given", cells.place(own), region=code))
            elif code != rest and (own == NO_ROW).all():
                place = self._listed_at(code) or sheet
                self.problems.append(error("regions.no_persons", place, region=code))

        missing = (rows == NO_ROW) & (np.array(self.codes) != rest)[:, None, None, None]
        neighbours = np.minimum(start[..., :-2], start[..., 2:])
        for region, *who in np.argwhere(missing[..., 1:-1] & (neighbours >= MANY_PERSONS))[
            :3
        ].tolist():
            values = {"region": self.codes[region], "who": cells.who([0, *who[:-1], who[-1] + 1])}
            self.problems.append(warning("regions.row_missing", sheet, **values))
        if missing.any():
            self.problems.append(note("regions.rows_missing", sheet, count=int(missing.sum())))
        return {"start": start, "start_ages": cells.ages}

    def _listed_at(self, code: str) -> Place | None:
        if layout.LIST not in self.sheets:
            return None
        rows = np.flatnonzero(self.positions[layout.LIST][0] == self.codes.index(code))
        return self.sheets[layout.LIST].place(int(rows[0]), "region")

    def _moves(self, empty: list[str]) -> dict[str, Schedule]:
        before = len(self.problems)
        columns = self._columns(layout.MOVES, ("internal_risk", *SHARES))
        columns |= self._columns(layout.DESTINATIONS, ("destinations",))
        if len(self.problems) > before:
            return {}
        moves = {name: cells.schedule(0.0) for name, cells in columns.items()}
        if cells := columns.get("internal_risk"):
            self._check_complete(cells, empty)
        if "destinations" in moves and "internal_risk" in moves:
            _keep_at_home(moves["destinations"], moves["internal_risk"])
        for name in columns.keys() - {"internal_risk"}:
            self._check_sums(columns[name], moves[name])
        self._check_model(columns)
        return moves

    def _check_complete(self, cells: Cells, empty: list[str]) -> None:
        """A planned district, which has no residents yet, needs no risk of moving."""
        missing = np.isnan(cells.schedule(np.nan).values)
        missing[:, [code in empty for code in self.codes]] = False
        for region in np.flatnonzero(missing.any(axis=(0, 2, 3, 4)))[:MOST_REPORTED].tolist():
            who = cells.who(np.argwhere(missing[:, region])[0].tolist())
            place = cells.place(cells.rows[:, region])
            self.problems.append(
                error("regions.no_risk", place, region=self.codes[region], who=who)
            )

    def _check_sums(self, cells: Cells, shares: Schedule) -> None:
        wrong = np.argwhere(unbalanced(shares.values)).tolist()
        for index in wrong[:MOST_REPORTED]:
            parts: tuple[Any, ...] = (*index[:-3], slice(None), *index[-3:])
            values = {"total": shares.values[parts].sum(), "who": cells.who(index)}
            if cells.key == "destinations":
                code, values["region"] = "regions.destinations_sum", self.codes[index[1]]
            else:
                code = "regions.shares_sum"
            self.problems.append(error(code, cells.place(cells.rows[parts]), **values))

    def _check_model(self, columns: dict[str, Cells]) -> None:
        """The risk of moving and the shares that place those who move need each other."""
        forms = [form for form in (layout.MOVES, layout.DESTINATIONS) if form in self.sheets]
        if any(not self.sheets[form].sound for form in forms) or any(
            (found == UNKNOWN).any() for form in forms for found in self.positions[form]
        ):
            return
        places = {name: cells.place(cells.rows) for name, cells in columns.items()}
        shares = [places[name] for name in ("pool_shares", "destinations") if name in places]
        if len(shares) == 2:
            self.problems.append(error("regions.pool_and_destinations", shares[0]))
        elif shares and "internal_risk" not in places:
            self.problems.append(error("regions.nobody_moves", shares[0]))
        elif not shares and "internal_risk" in places and len(self.codes) > 2:
            self.problems.append(error("regions.no_destinations", places["internal_risk"]))

    def _targets(self) -> tuple[Target, ...]:
        first: dict[tuple[int, int], int] = {}
        targets = {}
        for row in self.sheets.get(layout.TARGETS, ()):
            region, year = int(self.positions[layout.TARGETS][0][row.index]), row["year"]
            low, high = row["low"], row["high"]
            if region == UNKNOWN:
                continue
            if (earlier := first.setdefault((region, year), row.index)) != row.index:
                number = row.records.rows[earlier] + 1
                self.problems.append(error("regions.overlap", row.place(), row=number))
            elif (high is None and low is None) or (high is not None and (low or 0) > high):
                self.problems.append(error("regions.target_range", row.place()))
            targets[region, year] = Target(self.codes[region], year, low, high)
        return tuple(targets[key] for key in sorted(targets))


def _misfits(records: Records, frame: Frame) -> list[Problem]:
    """The first row of each kind that asks for what the projection does not have."""
    columns, highest = records.columns, frame.open_age + 1
    fertility = columns.get("fertility") or [None] * len(records)
    wrong: dict[tuple[str, str], IntArray] = {
        ("regions.above_open_age", "ages"): np.flatnonzero(
            [ages is not None and ages[0] > highest for ages in columns["ages"]]
        ),
        ("regions.no_origins", "origin"): np.flatnonzero(
            [origin is not None and frame.origins == 1 for origin in columns["origin"]]
        ),
        ("regions.fertile_men", "fertility"): np.flatnonzero(
            [
                sex == "men" and f is not None
                for sex, f in zip(columns["sex"], fertility, strict=True)
            ]
        ),
    }
    return [
        error(code, records.place(int(rows[0]), key), age=frame.open_age)
        for (code, key), rows in wrong.items()
        if rows.size
    ]


def _keep_at_home(destinations: Schedule, risk: Schedule) -> None:
    """A region that nobody ever leaves needs no destinations."""
    for region in np.flatnonzero(~risk.values.any(axis=(0, 2, 3, 4))):
        if not destinations.values[:, region].any():
            destinations.values[:, region, region] = 1
