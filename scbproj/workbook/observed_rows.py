"""One measure as rows of a history sheet, in both directions."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from scbproj.catalogue import Language
from scbproj.formats.labels import fold, read_ages
from scbproj.model.axes import SEXES, origin_names
from scbproj.model.history import MOST_VALUES, OLDEST, STOCKS, Observed, Span, unbroken
from scbproj.problems import InputError, Problem, error, note
from scbproj.workbook.history_layout import UNKNOWN_AGE
from scbproj.workbook.long_tables import Records, ages_text, spellings


def observed_columns(observed: Observed, language: Language) -> dict[str, list[Any]]:
    """A row for each value, and an empty one for each gap in a year that has values."""
    ages: list[int | str] = [ages_text(span) for span in observed.spans]
    values = observed.values
    if observed.unknown_age is not None:
        ages.append(UNKNOWN_AGE[language])
        values = np.concatenate([values, observed.unknown_age[..., None]], axis=-1)
    values = values.transpose(0, 1, 4, 3, 2)
    has_values = ~np.isnan(values).all(axis=(2, 3, 4), keepdims=True)
    positions = np.nonzero(np.broadcast_to(has_values, values.shape))
    labels: dict[str, Sequence[Any]] = {
        "year": observed.years,
        "region": [region or None for region in observed.regions],
        "age": ages,
        "sex": SEXES if values.shape[3] == 2 else [None],
        "origin": origin_names(2) if values.shape[4] == 2 else [None],
    }
    columns = {
        key: np.array(names, dtype=object)[index].tolist()
        for (key, names), index in zip(labels.items(), positions, strict=True)
    }
    later = observed.period - 1
    return columns | {
        "last_year": [year + later if later else None for year in columns["year"]],
        "value": values[positions].tolist(),
        "age_basis": [observed.age_basis] * len(columns["year"]),
    }


class Rows:
    """The rows of one measure. A fault in them raises `InputError`."""

    def __init__(self, records: Records, indices: Sequence[int], measure: str) -> None:
        self._records = records
        self._indices = indices
        self._measure = measure

    def observed(self, codes: Mapping[str, str], problems: list[Problem]) -> Observed:
        """`codes` has the one spelling of each region. Defaults used are added to `problems`."""
        spans = self._spans()
        groups = unbroken({span for span in spans if span}) or [(0, None)]
        regions = [codes.get(region, "") for region in self._all_or_none("region")]
        axes: list[tuple[Sequence[Any], list[Any]]] = [
            (sorted(set(self["year"])), self["year"]),
            (list(dict.fromkeys(regions)), regions),
            self._split("origin", origin_names(2)),
            self._split("sex", SEXES),
            ([*groups, None], spans),
        ]
        values = self._tabulated(axes)
        unknown = values[..., -1]
        return Observed(
            values=values[..., :-1],
            years=tuple(axes[0][0]),
            regions=tuple(axes[1][0]),
            ages=tuple(first for first, _ in groups),
            last_age=groups[-1][1],
            age_basis=self._age_basis(problems),
            period=self._period(),
            unknown_age=np.nan_to_num(unknown) if None in spans else None,
        )

    def __getitem__(self, key: str) -> list[Any]:
        column = self._records.columns.get(key)
        return [column[i] for i in self._indices] if column else [None] * len(self._indices)

    def _refusal(self, code: str, row: int, key: str, **values: object) -> InputError:
        place = self._records.place(self._indices[row], key)
        return InputError([error(f"history.{code}", place, **values)])

    def _line(self, row: int) -> int:
        return self._records.rows[self._indices[row]] + 1

    def _spans(self) -> list[Span | None]:
        texts = self["age"]
        read = {text: _span(text) for text in dict.fromkeys(texts)}
        for text, span in read.items():
            if span is None and fold(text) not in spellings(UNKNOWN_AGE):
                raise self._refusal("age", texts.index(text), "age", found=text)
        distinct = {span: text for text, span in read.items() if span}
        for low, high in pairwise(sorted(distinct, key=lambda span: span[0])):
            if low[1] is None or low[1] >= high[0]:
                row, other = texts.index(distinct[high]), texts.index(distinct[low])
                found = {"found": distinct[high], "other": distinct[low]}
                raise self._refusal("overlap", row, "age", row_number=self._line(other), **found)
        return [read[text] for text in texts]

    def _all_or_none(self, key: str) -> list[Any]:
        """A column in which a total must not be listed with its parts."""
        column = self[key]
        if None in column and column.count(None) < len(column):
            name = next(field.name for field in self._records.form.fields if field.key == key)
            raise self._refusal("total_and_parts", column.index(None), key, name=name)
        return column

    def _split(self, key: str, parts: Sequence[str]) -> tuple[Sequence[Any], list[Any]]:
        column = self._all_or_none(key)
        return ([None] if column[0] is None else parts), column

    def _tabulated(self, axes: list[tuple[Sequence[Any], list[Any]]]) -> Any:
        shape = tuple(len(labels) for labels, _ in axes)
        if np.prod(shape, dtype=float) > MOST_VALUES:
            raise self._refusal("sparse", 0, "", years=shape[0], regions=shape[1])
        indices = []
        for labels, column in axes:
            position = {label: index for index, label in enumerate(labels)}
            indices.append([position[label] for label in column])
        cells = np.ravel_multi_index(tuple(np.array(indices)), shape)
        _, first, inverse = np.unique(cells, return_index=True, return_inverse=True)
        if (again := np.flatnonzero(first[inverse] != np.arange(len(cells)))).size:
            earlier = self._line(int(first[inverse[again[0]]]))
            raise self._refusal("twice", int(again[0]), "", row_number=earlier, count=len(again))
        numbers = np.array(self["value"], dtype=np.float64)
        if self._measure != "net_migration" and (numbers < 0).any():
            raise self._refusal("negative", int(np.argmax(numbers < 0)), "value")
        values = np.full(shape, np.nan)
        values.flat[cells] = numbers
        return values

    def _age_basis(self, problems: list[Problem]) -> Any:
        if self._measure not in STOCKS and not any(self["age_basis"]):
            problems.append(note("history.year_end", self._records.place(self._indices[0])))
        bases = [basis or "year_end" for basis in self["age_basis"]]
        return self._alike("age_basis", bases)

    def _period(self) -> int:
        pairs = zip(self["year"], self["last_year"], strict=True)
        period: int = self._alike("last_year", [(last or year) - year + 1 for year, last in pairs])
        if period < 1:
            raise self._refusal("period", 0, "last_year")
        return period

    def _alike(self, key: str, column: list[Any]) -> Any:
        for row, value in enumerate(column):
            if value != column[0]:
                raise self._refusal(f"mixed_{key}", row, key, row_number=self._line(0))
        return column[0]


@cache
def _span(text: str) -> Span | None:
    span = read_ages(text)
    return span if span and max(span[0], span[1] or 0) <= OLDEST else None
