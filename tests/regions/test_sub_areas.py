"""Sub-areas that are counted apart from the whole."""

import numpy as np

from scbproj.features.regions.estimating.redrawn_areas import as_whole_and_parts
from scbproj.features.regions.estimating.sub_areas import completed
from scbproj.model.history import History, Observed

CODES = ("2480R001", "2480R002", "2480R003", "2480R002_RegSO2020")
NAN = np.nan


def counts(by_year, regions=("",)):
    """From `[year][region][sex]`, with that many both under and over 80."""
    values = np.array(by_year, dtype=float)[:, :, None, :, None].repeat(2, axis=-1)
    return Observed(values=values, years=(2023, 2024), ages=(0, 80), regions=regions)


WHOLE = History(measures={"population": counts([[[40, 60]], [[60, 60]]])})
AREAS = counts([[[20], [NAN], [NAN], [80]], [[30], [60], [30], [NAN]]], CODES)


def test_redrawn_areas_share_what_the_others_leave_and_get_the_wholes_sexes():
    population, problems = completed(AREAS, WHOLE, 2024)
    assert population.regions == CODES[:3]
    np.testing.assert_allclose(
        population.values[:, :, 0, :, 0],
        [[[8, 12], [32 * 2 / 3, 32], [32 / 3, 16]], [[15, 15], [30, 30], [15, 15]]],
    )
    assert problems[0].values["names"] == list(CODES[1:3])


def test_no_later_year_is_used():
    assert completed(AREAS, WHOLE, 2023)[0].regions == (CODES[0], CODES[3])
    population, problems = completed(AREAS, WHOLE, 2022)
    assert (population, problems[0].code) == (None, "regional.sub_areas_unused")


def test_an_import_of_redrawn_areas_keeps_the_whole_in_every_year():
    history = as_whole_and_parts(History(measures={"population": AREAS}))
    assert history.measures["population"].values[:, 0, 0, 0, 0].tolist() == [100, 120]
    assert history.sub_areas is AREAS
    assert as_whole_and_parts(WHOLE) is WHOLE
