"""Every number is used, or is left out for a reason that holds."""

import random

import numpy as np
import pytest

from scbproj.importing.accounts import Account
from tests.importing.making import read, refused, warnings


def population(found):
    return found.history.measures["population"]


def report_rows(found, table):
    columns = found.reports[0].tables[table].columns
    return [list(row) for row in zip(*(column.values for column in columns), strict=True)]


def test_the_report_says_what_became_of_each_number(file):
    rows = [
        "2023,män,7,1",
        "2024,män,10,2",
        "2024,kvinnor,20,3",
        "2024,kvinnor,20,3",
        "2024,totalt,30,5",
    ]
    path = file(" / ".join(["år,kön,folkmängd,hushåll", *rows]))
    found = read(path, "--first-year", 2024)
    # All numbers; used; the total; the repeated row; 2023; the households.
    assert report_rows(found, 1) == [["table.csv", 101, 30, 30, 20, 7, 14]]
    assert report_rows(found, 0)[0][-2:] == [30, 30]


def test_a_number_that_is_lost_on_the_way_stops_the_import():
    account = Account(in_table=100)
    account.enter("used", np.array([60, np.nan]))
    account.enter("total", 37)
    assert "3 cannot be accounted for" in account.problems()[0].message()
    account.enter("copy", 3)
    assert not account.problems()


@pytest.mark.parametrize(
    "text",
    [
        "kön,Folkmängd 2024 / män,30211 / kvinnor,30105 / totalt,60330",
        "område,Folkmängd 2024 / Teg,30211 / Haga,30105 / Totalt,60330",
        "område,Folkmängd 2024 / N totalt,70 / Hamnen,30 / Åsen,40 / S totalt,55",
        "ålder,Folkmängd 2024 / 0,5 / 1,6 / 0-1,25 / 2+,900",
        "ålder,Folkmängd 2024 / 0-99,500 / totalt,900",
    ],
)
def test_parts_that_miss_their_total_stop_the_import_until_the_user_accepts_them(file, text):
    assert refused(file(text)).code == "import.total_differs"
    assert "import.parts_used" in warnings(read(file(text), "--totals", "ignore"))


@pytest.mark.parametrize(
    ("text", "persons"),
    [
        ("kön,Folkmängd 2025 / män,511 / kvinnor,502 / totalt,1019", 1013),
        ("kön,Folkmängd 2024 / män,511 / kvinnor,502 / totalt,1014", 1013),
        ("kön;Folkmängd 2024 (tusental) / män;5,1 / kvinnor;5,3 / totalt;10,5", 10400),
    ],
    ids=["noise", "rounded to persons", "rounded to hundreds"],
)
def test_noise_and_rounding_are_allowed(file, text, persons):
    found = read(file(text))
    assert (population(found).totals().tolist(), warnings(found)) == (pytest.approx([persons]), [])


def test_a_hidden_cell_explains_a_difference(file):
    found = read(file("ålder,Folkmängd 2024 / 0-19,.. / 20-64,500 / 65+,.. / totalt,900"))
    assert "import.missing" in warnings(found)


def test_the_only_ages_that_are_lacking_are_the_rest_of_the_total(file):
    observed = population(read(file("ålder,Folkmängd 2024 / 65-79,90 / 80+,35 / totalt,700")))
    assert observed.spans == [(0, 64), (65, 79), (80, None)]
    assert observed.values.ravel().tolist() == [575, 90, 35]


def test_an_overlapping_age_group_is_not_dropped_with_ages_of_its_own(file):
    path = file("ålder,Folkmängd 2024 / 0-17,200 / 16-64,600 / 65+,190")
    assert refused(path).code == "import.ages_overlap"


def test_the_oldest_are_kept_when_the_open_class_changes(file):
    ages = {"0-89": (9000, 9100), "90": (14, 0), "91+": (23, 0), "90+": (0, 41)}
    rows = [f"{age},{first},{second}" for age, (first, second) in ages.items()]
    found = read(file(" / ".join(["ålder,Folkmängd 2022,Folkmängd 2023", *rows])))
    assert population(found).values.reshape(2, 2).tolist() == [[9000, 37], [9100, 41]]
    assert not warnings(found)


@pytest.mark.parametrize("name", ["Alla tiders backe", "Alle", "Hela Näset", "All Saints", "T"])
@pytest.mark.parametrize("persons", [90, 9000])
def test_a_name_that_resembles_a_total_is_none(file, name, persons):
    rows = f"Teg,2100 / {name},{persons} / Haga,1300"
    unknown = file(f"trakt,Folkmängd 2024 / {rows}")
    assert refused(unknown).code == "import.unknown_variable"
    assert population(read(unknown, "--only", "trakt=*")).totals() == [3400 + persons]
    if persons == 90:
        assert len(population(read(file(f"nyko4,Folkmängd 2024 / {rows}"))).regions) == 3


def test_such_a_name_is_a_total_if_the_figures_say_so(file):
    path = file("bostad,Folkmängd 2024 / Alla bostäder,340 / hus,210 / lägenhet,130")
    assert population(read(path)).totals() == [340]


def test_a_countrys_code_does_not_make_it_part_of_another(file):
    rows = "Benin,BEN,130 / Belgium,BEL,117 / Senegal,SEN,180 / Sweden,SWE,105"
    found = read(file(f"Country Name,Country Code,Population 2023 / {rows}"))
    assert (population(found).totals(), warnings(found)) == ([532], ["import.assumed_date"])


def test_a_code_that_starts_another_is_no_parent_unless_the_figures_agree(file):
    found = read(file("område,Folkmängd 2024 / 31 Teg,50 / 3105 Haga,700 / 47 Öbacka,900"))
    assert (population(found).totals(), warnings(found)) == ([1650], [])
    found = read(file("område,Folkmängd 2024 / 31 Teg,800 / 3105 Haga,700 / 47 Öbacka,900"))
    assert (population(found).totals(), warnings(found)) == ([2400], ["import.may_overlap"])


def test_two_regions_with_one_code_are_kept_apart(file):
    found = read(file("område,Folkmängd 2024 / D1 Teg,150 / D2 Haga,250 / D2 Sofiehem,400"))
    assert population(found).values.ravel().tolist() == [150, 250, 400]
    assert warnings(found) == ["import.shared_code"]


def test_a_split_by_birth_region_is_not_dropped_unsaid(file):
    found = read(file("födelseregion,Folkmängd 2024 / totalt,90 / x1,70 / x2,20"))
    assert warnings(found) == ["import.origins_unread"]


QUARTERS = "år,kvartal,folkmängd,döda / 2023,1,510,4 / 2023,2,515,3 / 2023,3,530,2 / 2023,4,540,6"


def test_quarters_are_summed_to_whole_years_only(file):
    found = read(file(QUARTERS + " / 2024,1,550,5"), "--reference-date", "12-31")
    deaths = found.history.measures["deaths"]
    assert (deaths.years, deaths.totals(), population(found).totals()) == ((2023,), [15], [540])
    assert warnings(found) == ["import.incomplete_years"]


@pytest.mark.parametrize("flags", [[], ["--column", "kvartal=other"]])
def test_a_quarters_events_do_not_become_the_years(file, flags):
    flags = [*flags, "--only", "kvartal=4", "--reference-date", "12-31"]
    assert refused(file(QUARTERS), *flags).code == "import.part_of_year"


def test_the_whole_year_is_taken_before_its_parts(file):
    path = file("år,period,födda / 2024,kvartal 1,9 / 2024,första halvåret,20 / 2024,hela året,41")
    assert read(path).history.measures["births"].totals() == [41]


NAMES = ["Teg", "Haga", "Alle", "Alla helgon", "Hela Näset", "Summanäs", "Totebo", "All Saints"]
NAMES += ["T", "Båda broarna", "Sverigebyn", "Rikeby", "SEN", "Kaikki", "Män och möss", "Samt"]
TOTALS = ["Totalt", "Summa", "Total", "Hela kommunen", "Alla", "Razem"]
AGES = ["0-19", "20-64", "65-99", "100+"]


def random_table(chance):
    """A table's text and its persons `[year, region, sex, age]`, with totals put in by chance."""
    regions = chance.sample(NAMES, chance.randint(3, 6))
    axes = {"år": ["2022", "2023"], "område": regions, "kön": ["män", "kvinnor"], "ålder": AGES}
    shape = [len(labels) for labels in axes.values()]
    persons = np.array([chance.randint(1, 900) for _ in range(np.prod(shape))]).reshape(shape)
    cube = persons
    for axis, name in enumerate(axes):
        if axis and chance.random() < 0.6:
            at = chance.choice([0, len(axes[name])])
            label = chance.choice(TOTALS if name == "område" else TOTALS[:3])
            axes[name] = [*axes[name][:at], label, *axes[name][at:]]
            cube = np.insert(cube, at, cube.sum(axis), axis)
    names = list(axes)
    across = chance.sample([0, 2, 3], chance.randint(0, 2))
    down = chance.sample([at for at in range(4) if at not in across], 4 - len(across))

    def labels(order):
        sizes = [cube.shape[at] for at in order]
        return [
            [axes[names[a]][i] for a, i in zip(order, at, strict=True)] for at in np.ndindex(*sizes)
        ]

    stubs, headings = labels(down), labels(across)
    values = cube.transpose(*down, *across).reshape(len(stubs), -1)
    header = [[names[at] for at in down] + ["Folkmängd"]]
    if across:
        header = [[""] * len(down) + list(row) for row in zip(*headings, strict=True)]
        header[-1][: len(down)] = [names[at] for at in down]
    rows = [[*stub, *map(str, row)] for stub, row in zip(stubs, values, strict=True)]
    if chance.random() < 0.5:
        chance.shuffle(rows)
    mark = chance.choice(",;\t")
    lines = ["Folkmängd", "", *(mark.join(row) for row in header + rows)]
    return " / ".join(lines), regions, persons


@pytest.mark.parametrize("seed", range(60))
def test_persons_are_conserved_under_random_names_totals_and_layouts(file, seed):
    text, regions, persons = random_table(random.Random(seed))
    observed = population(read(file(text)))
    assert sorted(observed.regions) == sorted(regions)
    assert observed.part([2022, 2023], regions).values[:, :, 0].tolist() == persons.tolist()


def test_of_two_levels_that_each_sum_to_the_total_the_finer_is_taken(file):
    rows = "Hela staden,1000 / 101 Teg,310 / 102 Haga,270 / 103 Ön,420 / 7 Norr,730 / 8 Söder,270"
    found = read(file(f"område,Folkmängd 2024 / {rows}"))
    assert (population(found).regions, warnings(found)) == (
        ("101", "102", "103"),
        ["import.nested"],
    )


def test_the_oldest_are_not_worked_out_from_a_gap_that_may_have_other_causes(file):
    path = file("ålder,Folkmängd 2024 / 0-99,40000 / totalt,40022")
    assert refused(path).code == "import.total_differs"


def test_a_year_whose_sum_lacks_a_part_is_named(file):
    flags = ["--measure", "nära=moves_in", "--measure", "långt=moves_in"]
    found = read(file("år,nära,långt / 2023,30,.. / 2024,31,12"), *flags)
    assert found.history.measures["moves_in"].totals() == [43]
    assert warnings(found) == ["import.incomplete_years"]
    found = read(file("år,nära,långt / 2023,30,.. / 2024,..,12"), *flags)
    assert found.history.measures["moves_in"].totals().tolist() == [30, 12]
