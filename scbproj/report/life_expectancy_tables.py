"""Life expectancy by year, origin, sex and age."""

from collections.abc import Iterator, Sequence

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document import fixed_sheet
from scbproj.document.fixed_sheet import FixedSheet
from scbproj.document.page import Value
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import SEXES, Array, origin_names
from scbproj.model.lifetable import life_expectancy
from scbproj.model.results import Results
from scbproj.report import result_layout


def life_tables(assumptions: Assumptions) -> tuple[range, Array]:
    """Every year that has death risks, up to the last projected one, and its tables."""
    risks = assumptions.death_risk[: assumptions.projected.stop]
    first = int(np.argmax(np.any(np.isfinite(risks).all(axis=-1), axis=(1, 2))))
    return assumptions.schedule_years[first : len(risks)], life_expectancy(risks[first:])


def sheets(results: Results, stamps: Sequence[str], language: Language) -> Iterator[FixedSheet]:
    years, tables = life_tables(results.effective)
    header: list[Value] = [say("term.age", language), *years]
    titles = {sheet.key: sheet.name[language] for sheet in result_layout.SHEETS}
    for origin, by_sex in zip(origin_names(tables.shape[1]), tables.swapaxes(0, 1), strict=True):
        for index, sex in enumerate(SEXES):
            key, values = f"life.{sex}.{origin}", by_sex[:, index].T
            notes = list(stamps)
            if np.isnan(values).any():
                notes.append(say("report.life_empty", language))
            top = {
                fixed_sheet.TITLE: titles[key],
                fixed_sheet.UNIT: say("report.life_unit", language),
                fixed_sheet.NOTE: " ".join(notes),
            }
            yield FixedSheet(key, top, header, range(len(values)), values, "decimal2")
