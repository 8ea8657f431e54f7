"""Several tables in one history, and the balance."""

import numpy as np
import pytest

from tests.importing.making import read, refused, warnings

REGIONS = "region,Folkmängd 2024 / 00 Riket,900 / 0305 Håbo,22 / 0643 Habo,13"


def test_a_region_is_one_however_it_is_written(file):
    first = file("region,Folkmängd 2022 / 0764 Alvesta,1", "a.csv")
    second = file("region,Folkmängd 2023 / 764,2", "b.csv")
    third = file("region,Folkmängd 2024 / Alvesta,3", "c.csv")
    population = read(first, second, third).history.measures["population"]
    assert (population.regions, population.totals().tolist()) == (("0764",), [1, 2, 3])


@pytest.mark.parametrize(
    ("one", "other"), [("0010 Stor-Stockholm", "10 Blekinge län"), ("0114 Väsby", "114 Teg")]
)
def test_codes_that_only_look_alike_stay_apart(file, one, other):
    first = file(f"region,Folkmängd 2023 / {one},1", "a.csv")
    second = file(f"region,Folkmängd 2024 / {other},2", "b.csv")
    assert (
        2023 not in read(first, second, area=other.split()[0]).history.measures["population"].years
    )


def test_an_age_basis_that_nothing_confirms_is_a_warning(file):
    path = file("år,ålder,folkmängd,döda / 2024,0-64,900,1 / 2024,65+,100,5")
    assert warnings(read(path)) == ["import.by_population"]
    assert not warnings(read(path, "--age-basis", "event"))


@pytest.mark.parametrize(
    ("name", "persons"), [("Habo", 13), ("håbo", 22), ("0305", 22), ("305", 22)]
)
def test_habo_is_not_haabo(file, name, persons):
    history = read(file(REGIONS), area=name).history
    assert history.measures["population"].totals() == [persons]
    assert history.reference["population"].totals() == [900]


def test_only_keeps_habo_alone(file):
    history = read(file(REGIONS), "--only", "region=Habo").history
    assert (history.measures["population"].regions, history.title) == (("0643",), "Habo")


def test_an_area_that_no_table_has(file):
    assert refused(file(REGIONS), area="2480").code == "import.no_area"


def test_a_county_is_not_added_to_its_municipalities(file):
    found = read(file("region,Folkmängd 2024 / 24 Västerbottens län,9 / 2425 D,4 / 2480 U,5"))
    assert found.history.measures["population"].totals() == [9]
    assert warnings(found) == ["import.nested"]


@pytest.mark.parametrize("whole", ["Hela kommunen", "Totalt", "Totalsumma", "Umeå"])
def test_districts_are_kept_and_their_sum_is_not(file, whole):
    text = f"Stadsdel;Kvinnor;Män / Teg;1;2 / Alla helgon;3;5 / T;10;20 / {whole};14;27"
    population = read(file(text, "folkmängd.csv"), "--year", 2024).history.measures["population"]
    assert (population.regions, population.totals()) == (("Teg", "Alla helgon", "T"), [41])


def test_areas_on_two_levels_of_codes_are_counted_once(file):
    text = "NYKO,Folkmängd 2024 / 1,15 / 11,9 / 12,6 / 2,14 / 21,14 / 3,5"
    population = read(file(text)).history.measures["population"]
    assert (population.regions, population.totals()) == (("11", "12", "21", "3"), [34])


def test_areas_that_are_only_numbered_are_all_kept(file):
    text = "område,Folkmängd 2024 / " + " / ".join(f"{n},{100 + n}" for n in range(1, 13))
    assert read(file(text)).history.measures["population"].totals() == [1278]


def by_age(file, name, year, sizes):
    rows = [f"{year},{code},{age},{size}" for code, size in sizes.items() for age in range(91)]
    return file(" / ".join(["år,område,ålder,folkmängd", *rows]), name)


def test_sub_areas_are_not_added_to_their_municipality(file):
    whole = by_age(file, "whole.csv", 2024, {"2480": 100})
    problem = refused(whole, by_age(file, "parts.csv", 2024, {"101": 60, "102": 39}))
    assert (problem.code, problem.values["whole"]) == ("import.whole_and_parts", "2480")
    others = read(whole, by_age(file, "others.csv", 2024, {"2481": 60, "2482": 30}))
    assert others.history.measures["population"].totals() == [190 * 91]


def test_events_that_lack_a_region_are_pointed_out(file):
    births = file("region,Födda 2024 / 0305 Håbo,5", "b.csv")
    assert warnings(read(file(REGIONS), births)) == ["import.regions_lacking"]


@pytest.mark.parametrize("names", [("habo.csv", "håbo.csv"), ("a/t.csv", "b/t.csv")])
def test_a_flag_goes_to_the_file_that_it_names(file, tmp_path, names):
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
    one, two = (file(f"år,folkmängd / 2024,{n}", name) for n, name in enumerate(names, 1))
    found = read(one, two, "--region", f"{one}=A", "--region", f"{two}=B")
    population = found.history.measures["population"]
    assert (population.regions, population.values.ravel().tolist()) == (("A", "B"), [1, 2])


def test_a_table_without_region_is_not_guessed_at(file):
    births = file("år,födda / 2024,5", "b.csv")
    assert refused(file(REGIONS), births).code == "import.which_region"


def test_a_later_file_revises_an_earlier_but_cannot_overturn_it(file):
    old = file("år,folkmängd / 2023,1000 / 2024,2000", "old.csv")
    found = read(old, file("år,folkmängd / 2024,2003 / 2025,3000"))
    assert found.history.measures["population"].totals().tolist() == [1000, 2003, 3000]
    assert warnings(found) == ["import.differs"]
    assert refused(old, file("år,folkmängd / 2024,200")).code == "import.differs_much"


def test_a_coarser_table_is_compared_and_not_added(file):
    fine = file("år,ålder,folkmängd / 2024,0-64,1 / 2024,65+,2", "fine.csv")
    found = read(fine, file("år,folkmängd / 2023,9 / 2024,4"))
    assert found.history.measures["population"].values.ravel().tolist() == [1, 2]
    assert warnings(found) == ["import.left_out", "import.differs_unused"]


def test_open_ages_that_differ_meet_at_the_lower(file):
    def ages(year, top):
        rows = [f"{year},{age}{'+' * (age == top)},1" for age in range(top + 1)]
        return file(" / ".join(["år,ålder,folkmängd", *rows]), f"{year}.csv")

    population = read(ages(2023, 100), ages(2024, 105)).history.measures["population"]
    assert population.values[..., -1].ravel().tolist() == [1, 6]


@pytest.mark.parametrize("basis", ["year_end", "event"])
def test_the_cohorts_show_how_the_deaths_are_counted(file, basis):
    """Deaths are 20 and 60 by turns. Counted by age at death, they take 40 from each cohort."""
    died = {age: 20 + 40 * (age % 2) for age in range(100)}
    left = {age: 1000 - (died[age] if basis == "year_end" else 40) for age in died}
    people = [f"2023,{age},1000 / 2024,{age},{left[age]}" for age in died]
    dead = [f"2024,{age},{died[age]}" for age in died]
    population = file(" / ".join(["år,ålder,folkmängd", *people]), "a.csv")
    deaths = file(" / ".join(["år,ålder,döda", *dead]), "b.csv")
    assert read(population, deaths).history.measures["deaths"].age_basis == basis


def components(file, year=2024, closing=1090, deaths=20):
    header = "år,folkmängd,födda,döda,invandringar,utvandringar"
    return file(f"{header} / {year - 1},1000,0,0,0,0 / {year},{closing},30,{deaths},100,25")


def test_the_balance_by_hand(file):
    found = read(components(file))
    assert found.balance.residual.tolist() == [[5]]  # 1090 − (1000 + 30 − 20 + 100 − 25)
    assert not warnings(found)


def test_a_large_rest_is_a_warning(file):
    found = read(components(file, closing=1105))
    assert warnings(found) == ["import.unbalanced"]
    assert "In 2024, +20 persons" in found.problems[-1].message()


def test_noise_is_allowed_for_from_2025(file):
    assert not warnings(read(components(file, year=2025, closing=1105)))


def test_a_missing_count_is_not_balanced_as_zero(file):
    assert read(components(file, deaths="..")).balance is None


def test_the_balance_finds_the_cohort(file):
    """Seven are in the wrong cohort, so the total balances."""
    text = "år,ålder,folkmängd,döda,nettomigration / 2023,0,10,0,0 / 2023,1,20,0,0 / "
    text += "2023,2+,30,0,0 / 2024,0,5,1,0 / 2024,1,19,0,2 / 2024,2+,39,3,-1"
    births = file("år,födda / 2024,6", "births.csv")
    balance = read(file(text), births, "--age-basis", "year-end").balance
    np.testing.assert_equal(balance.by_cohort.ravel(), [0, 7, -7])
    assert balance.residual.tolist() == [[0]]
