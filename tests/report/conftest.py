import pytest

from tests.cases import random_assumptions
from tests.report.making import written


@pytest.fixture(scope="session")
def by_origin():
    return random_assumptions(1, years=3, earlier_years=2, title="Provprognos")


@pytest.fixture(scope="session")
def results(by_origin, tmp_path_factory):
    """The Swedish results workbook of `by_origin`."""
    return written(by_origin, tmp_path_factory.mktemp("results") / "results.xlsx")
