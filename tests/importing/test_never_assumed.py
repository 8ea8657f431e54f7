"""What would change a number is read right, asked about or refused."""

import openpyxl
import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.commands.import_tables import import_tables
from scbproj.formats import limits
from scbproj.importing.hints import hints_from
from scbproj.importing.questions import question_of, without_flags
from scbproj.problems import InputError
from tests.importing.making import read, refused, warnings


def last(found, measure="population"):
    observed = found.history.measures[measure]
    return observed.years[-1], pytest.approx(observed.totals()[-1])


@pytest.mark.parametrize(
    ("text", "measure", "year"),
    [
        ("Resident population (Annual-Jun) / year,count / 2024,70", "mid_year_population", 2024),
        ("Year at 30 June,Population / 2024,70", "mid_year_population", 2024),
        ("Population, mid-2024 / area,persons / Exe,70", "mid_year_population", 2024),
        ("date,population / 2024-01-01,70", "population", 2023),
        ("Prognos 15 mars 2023 / år,folkmängd / 2024,70", "population", 2024),
        ("datum,folkmängd / 2024-12-31,70", "population", 2024),
        ("Population at the end of the quarter / quarter,value / 2024Q4,70", "population", 2024),
        ("Average annual population / sex,Total 2024 / all,70", "mean_population", 2024),
    ],
)
def test_the_day_of_the_count(file, text, measure, year):
    found = read(file(text))
    assert (list(found.history.measures), last(found, measure)) == ([measure], (year, 70))


def test_an_assumed_day_is_told_and_can_be_changed(file, cli):
    path = file("jahr,bevölkerung / 2024,70")
    assert warnings(read(path)) == ["import.assumed_date"]
    found = read(path, "--reference-date", "01-01")
    assert (last(found), warnings(found)) == ((2023, 70), [])
    call = cli("import", file("year,population / 2024,70"), "-o", "h.xlsx", "--lang", "en")
    assert ("31 December is assumed" in call.out, call.err) == (True, "")


def test_a_quarter_that_may_begin_or_end_is_asked_about(file):
    path = file("kvartal,folkmängd / 2024K1,70 / 2024K4,80")
    assert refused(path).code == "import.quarter_day"
    assert last(read(path, "--reference-date", "01-01")) == (2023, 70)
    assert last(read(path, "--reference-date", "12-31")) == (2024, 80)


@pytest.mark.parametrize(
    ("text", "persons"),
    [
        ("year,inhabitants (millions) / 2024,5.6", 5_600_000),
        ("år;Invånare (tusen) / 2024;134,2", 134_200),
        ("år;Invånare (1 000) / 2024;134,2", 134_200),
        ("år;Invånare / 2024;134,2 /  / Sort: 1000-tal", 134_200),
        ("year,population / 2024,134.2 /  / All the figures above are in thousands.", 134_200),
        ("year,unit,population / 2024,Thousands,134.2", 134_200),
        ("year,unit,population / 2024,Per cent,100 / 2024,Number,870", 870),
        ("år,folkmängd / 2024,870 /  / Kommunen har vuxit med flera tusen sedan 1990.", 870),
    ],
)
def test_the_unit(file, text, persons):
    found = read(file(text))
    assert (last(found), warnings(found)) == ((2024, persons), [])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Döda per 1 000 av folkmängden /  / år;Döda / 2024;8,7", "import.rate_not_count"),
        ("Döda januari–september /  / år;Döda / 2024;410", "import.part_of_year"),
        ("Döda första halvåret /  / år;Döda / 2024;410", "import.part_of_year"),
        ("Births, Q1 /  / year;Births / 2024;410", "import.part_of_year"),
        ("Year ended 30 June,Births / 2024,410", "import.part_of_year"),
        ("Births / edad,2024 / 24,5 / 25,6 / 26,7 / Total,18", "import.may_be_age"),
        ("Births / x,sex,2024 / 24,m,5 / 25,m,6 / Total,m,11", "import.may_be_age"),
        ("year,edad,population / 2024,0,5 / 2024,1,6", "import.may_be_labels"),
        ("Rok,Miasto,Population / 2024,Aby,5 / 2024,Bby,6", "import.may_be_year"),
    ],
)
def test_what_may_be_something_else_is_stopped(file, text, code):
    assert refused(file(text)).code == code


def test_a_whole_year_may_name_its_months(file):
    assert last(read(file("Döda januari–december / år;Döda / 2024;410")), "deaths") == (2024, 410)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("år,utvandring / 2023,0.004 / 2024,0.005", "import.like_rates"),
        ("år;folkmängd / 2024;134,2", "import.like_thousands"),
    ],
)
def test_decimals_cast_doubt_on_a_count(file, text, code):
    assert warnings(read(file(text))) == [code]
    assert not warnings(read(file(text), "--scale", "1000"))


@pytest.mark.parametrize("flags", [[], ["--only", "płeć=*"]])
def test_a_label_that_sums_the_others_is_a_total(file, flags):
    path = file("år,płeć,folkmängd / 2024,Mężczyźni,310 / 2024,Ogółem,640 / 2024,Kobiety,330")
    assert last(read(path, *flags)) == (2024, 640)


def test_a_total_of_unknown_name_beside_known_ages(file):
    found = read(file("ålder,Folkmängd 2024 / Razem,640 / 0-64,500 / 65+,140"))
    assert (found.history.measures["population"].values.ravel().tolist()) == [500, 140]


@pytest.mark.parametrize(
    ("name", "rows", "is_offered"),
    [
        ("utbildning", "kort,30 / mellan,35 / lång,28", True),
        ("bakgrund", "svensk,800 / utländsk,200", True),
        ("utbildning", "kort,30 / lång,35 / andel lång,28", False),
        ("scenario", "låg,30 / mellan,35 / hög,38", False),
    ],
)
def test_a_sum_is_offered_only_where_it_can_be_right(file, name, rows, is_offered):
    problem = refused(file(f"{name},Folkmängd 2024 / {rows}"))
    assert ("=*" in problem.message()) == is_offered


def test_subtotals_are_not_summed_with_their_parts(file):
    rows = "ganz,700 / innen,400 / a,150 / b,250 / aussen,300 / c,120 / d,180"
    found = read(file(f"grupp,Folkmängd 2024 / {rows}"), "--only", "grupp=*")
    assert (last(found), warnings(found)) == ((2024, 700), ["import.subtotals"])


@pytest.mark.parametrize(
    ("rows", "regions", "warned"),
    [
        ("3,400000 / 380,245000", ["0380"], ["nested"]),
        ("0,10500000 / 380,245000", ["0380"], []),
        ("SE12 Östra Mellansverige,1800000 / 0380 Uppsala,245000", ["0380"], ["nested"]),
        ("SE33 Övre Norrland,520000 / 0380 Uppsala,245000", ["SE33", "0380"], []),
        ("Region Skåne,1400000 / Lund,130000", ["Lund"], ["nested"]),
        ("Region Skåne,1400000 / Luleå,79000", ["Region Skåne", "Luleå"], []),
        ("Lunds kommun,900 / Dalby,300 / Väster,580", ["Dalby", "Väster"], ["nested"]),
        ("Lund,900 / Dalby,300 / Väster,580", ["Lund", "Dalby", "Väster"], ["may_overlap"]),
        ("0010 Hamnen,90 / 0020 Åsen,70 / 0050 Dalen,60", ["0010", "0020", "0050"], []),
        ("0030 Stor-Malmö,770000 / 1281 Lund,130000", ["1281"], ["nested"]),
        (
            "N totalt,70 / Hamnen,30 / Åsen,40 / S totalt,55 / Dalen,55",
            ["Hamnen", "Åsen", "Dalen"],
            [],
        ),
        ("Allt,900 / Öst,500 / Ö1,200 / Ö2,300 / Väst,400", ["Ö1", "Ö2", "Väst"], ["nested"]),
        ("Hamnen,70 / Åsen,30 / Dalen,40 / Viken,55", ["Hamnen", "Åsen", "Dalen", "Viken"], []),
        ("Sverige,105 / Finland,56", ["Sverige", "Finland"], ["assumed_date"]),
        (
            "Koko maa,90 / Aa,20 / Bb,30 / Cc,40 / MK1 Itä,60 / MK2 Länsi,30",
            ["Aa", "Bb", "Cc"],
            ["nested"],
        ),
    ],
)
def test_regions_that_overlap_or_only_seem_to(file, rows, regions, warned):
    found = read(file(f"område,Folkmängd 2024 / {rows}"))
    assert list(found.history.measures["population"].regions) == regions
    assert warnings(found) == [f"import.{code}" for code in warned]


def test_regions_that_exceed_their_country_are_stopped(file):
    path = file("område,Folkmängd 2024 / Riket,90 / Norr,55 / Kust,42 / Syd,38")
    assert refused(path).code == "import.regions_overlap"


def test_a_column_with_the_country_is_no_origin(file):
    text = "land,län,kommun,Folkmängd 2024 / Sverige,Skåne län,Lund,130"
    population = read(file(text)).history.measures["population"]
    assert (population.regions, population.values.shape[2]) == (("Lund",), 1)


def test_the_natives_are_the_total_less_the_foreign_born(file):
    found = read(file("år,folkmängd,utrikes födda / 2024,900,200"))
    assert found.history.measures["population"].values.ravel().tolist() == [700, 200]


def test_the_mothers_age_is_kept_and_its_kind_is_told(file):
    found = read(file("Live births / maternal age,2024 / 27,4 / 28,6 / total,10"))
    births = found.history.measures["births"]
    assert (births.ages, births.age_basis) == ((27, 28), "event")
    assert warnings(found) == ["import.by_custom"]


@pytest.mark.parametrize(
    "text",
    [
        "Folkmängd / ålder;2024 Män;2024 Kvinnor / 0-64;1;3 / 65+;2;4",
        "Folkmängd 2024 / Ålder;Män;;Ålder;Kvinnor / 0-64;1;;65+;4 / 65+;2;;0-64;3",
        "Folkmängd 2024 / Ålder;Män;Ålder;Kvinnor / 0-64;1;65+;4 / 65+;2;0-64;3",
        "Folkmängd / 2024;kön;ålder / 1;män;0-64 / 2;män;65+ / 3;kvinnor;0-64 / 4;kvinnor;65+",
        "Källa;Kommunen; /  / Hämtad;2025-03-01; /  / Mått;kön;ålder;2024; / "
        "Folkmängd;män;0-64;1; / Folkmängd;män;65+;2; / Folkmängd;kvinnor;0-64;3; / "
        "Folkmängd;kvinnor;65+;4;",
        "Folkmängd;;;;; / Nr;Område;År;Kön;0-64;65+ / 1;Norra;;;; / 2;Teg;2024;Män;1;2 / "
        "2;Teg;2024;Kvinnor;3;4",
        "Folkmängd 2024 / Kod;Namn;Typ;Kön;Alla åldrar;0-64;65+ / X1;Teg;Område;Män;3;1;2 / "
        "X1;Teg;Område;Kvinnor;7;3;4",
        "Folkmängd 2024 / Ålder;Män;Kvinnor;;Summa;10 / 0-64;1;3 / 65+;2;4",
        "Folkmängd / Kön;År;2024 / män;0-64 år;1 / män;65+ år;2 / kvinnor;0-64 år;3 / "
        "kvinnor;65+ år;4",
        "Folkmängd / kön,      ålder,  2024 / män,      0-64,   1 / män,      65+,    2 / "
        "kvinnor,  0-64,   3 / kvinnor,  65+,    4",
        "år;ålder;Folkmängd;Män;Kvinnor / 2024;0-64;4;1;3 / 2024;65+;6;2;4",
        "Folkmängd 2024 / Ålder    Män  Kvinnor / 0-64 år    1      3 / 65+ år     2      4",
    ],
)
def test_a_layout(file, text):
    population = read(file(text)).history.measures["population"]
    assert (population.years, population.values[0, 0, 0].tolist()) == ((2024,), [[1, 2], [3, 4]])


def test_tables_side_by_side_keep_their_own_years_and_cells(file):
    text = "år;Födda;;år;Döda / 2023;14;;2021;9 / 2024;13;;2022;8"
    found = read(file(text))
    assert (last(found, "births"), last(found, "deaths")) == ((2024, 13), (2022, 8))
    assert refused(file(text.replace(";8", ";åtta"))).place.cells == "E3"


def test_the_first_value_may_be_missing(file):
    found = read(file("Folkmängd / kön,ålder,2024 / män,0-64, / män,65+,2 / kvinnor,0-64,3"))
    assert (last(found), warnings(found)) == ((2024, 5), ["import.missing"])


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    return tmp_path / "t.xlsx"


EXPORT = [["år", "folkmängd"], [2024, 900]]


def test_a_scratch_sheet_is_skipped_with_a_warning(tmp_path):
    path = workbook(tmp_path, Uttag=EXPORT, Kladd=[["x", 2024], ["a", 1], ["a", "=B2*2"]])
    found = read(path)
    assert (last(found), warnings(found)) == ((2024, 900), ["import.table_skipped"])
    assert not warnings(read(path, "--only", "sheet=Uttag"))


def test_a_fault_in_a_real_sheet_is_still_an_error(tmp_path):
    path = workbook(tmp_path, Uttag=EXPORT, Blad2=[["år", "döda"], [2024, 9], [2023, "x9"]])
    assert refused(path).place.sheet == "Blad2"


def test_no_table_shows_what_was_seen(file):
    message = refused(file("Teg;män;0;17 / Teg;män;1;19")).message()
    assert "Teg | män | 0 | 17" in message
    assert "header row" in message


def test_any_table_is_read_by_answering_its_questions(file):
    """As a form would, with no word of flags."""
    rows = ["2024,24,stali,5", "2024,25,stali,6", "2024,24,czasowi,1", "2024,25,czasowi,2"]
    path = file(" / ".join(["Rok,Wiek,Typ,Zgony", *rows]))
    known = {"Rok": "year", "Wiek": "age", "Typ": "stali"}
    known_by_hint = {"measure": "deaths", "age_basis": "event"}
    answers = []
    for _ in range(5):
        with pytest.raises(InputError) as raised:
            import_tables([path], hints_from(answers))
        (problem,) = raised.value.problems
        question = question_of(problem)
        for language in LANGUAGES:
            assert "--" not in without_flags(problem).message(language) + question.prompt[language]
            assert all(label[language] for _, label in question.choices)
        answer = known_by_hint.get(question.hint) or known[question.name]
        assert answer in dict(question.choices)
        answers.append((question.hint, question.name, answer))
    deaths = import_tables([path], hints_from(answers)).value.history.measures["deaths"]
    assert (deaths.ages, deaths.values.ravel().tolist()) == ((24, 25), [5, 6])


def test_an_answer_that_cannot_be_used():
    with pytest.raises(InputError, match="soon"):
        hints_from([("reference_date", "t.csv", "soon")])


def test_a_history_too_long_for_a_sheet_is_refused_before_its_rows_are_made(file, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 2)
    answer = import_tables([file("område,Folkmängd 2024 / Teg,5 / Haga,6 / Berghem,7")])
    with pytest.raises(InputError, match="Population would have 3 rows"):
        answer.sheets()
