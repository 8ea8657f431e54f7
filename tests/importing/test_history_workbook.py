"""The history workbook, as an analyst fills it in by hand."""

import numpy as np
import openpyxl
import pytest

from scbproj.problems import InputError
from tests.cases import read_history

HEADER = ["År", "Område", "Ålder", "Kön", "Antal"]
ROWS = [
    [2024, 764, "65+", "Kvinnor", 4],
    [2024, "0764", "0-64", "Män", 1],
    [2024, 764, "0-64", "Kvinnor", 3],
    [2024, 764, "65+", "Män", None],
]


@pytest.fixture
def history(tmp_path):
    def read(rows, sheet="Observerad folkmängd"):
        book = openpyxl.Workbook()
        book.active.title = sheet
        for row in [HEADER, *rows]:
            book.active.append(row)
        book.save(tmp_path / "h.xlsx")
        return read_history(tmp_path / "h.xlsx")

    return read


def test_rows_in_any_order_with_a_gap_and_one_region(history):
    population = history(ROWS).measures["population"]
    assert population.regions == ("0764",)
    np.testing.assert_equal(population.values[0, 0, 0], [[1, np.nan], [3, 4]])


@pytest.mark.parametrize(
    ("row", "code", "cell"),
    [
        ([2024, 764, "Totalt", "Män", 9], "history.age", "C6"),
        ([2024, 764, "20-24", "Män", 9], "history.overlap", "C6"),
        ([2024, 764, "65+", None, 9], "records.omitted", "D6"),
        ([2024, 764, "65+", "Kvinnor", 9], "history.twice", "A6"),
    ],
)
def test_a_row_that_would_count_persons_twice(history, row, code, cell):
    with pytest.raises(InputError) as raised:
        history([*ROWS, row])
    problem = raised.value.problems[0]
    assert (problem.code, problem.place.cells.partition(":")[0]) == (code, cell)


def test_another_workbook_is_no_history(history):
    with pytest.raises(InputError, match="scbproj import"):
        history(ROWS, "Blad1")


def test_a_row_for_both_sexes_beside_those_for_each(history):
    with pytest.raises(InputError) as raised:
        history([[2024, 764, "65+", None, 9], *ROWS])
    assert raised.value.problems[0].code == "history.total_and_parts"
