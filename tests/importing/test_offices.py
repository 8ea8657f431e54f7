"""Invented tables in the forms that offices publish. In each, the last year has 1,000 persons."""

import json

import numpy as np
import pytest

from scbproj.formats import limits
from tests.importing.making import read, refused, warnings

POPULATIONS = {
    "norway, years across": (
        "ssb.csv",
        '"07459: Befolkning, etter region, alder, statistikkvariabel, år og kjønn" /  / '
        '"region";"alder";"Personer 2025 Menn";"Personer 2025 Kvinner" / '
        '"K-9902 Vik";"0-66 år";400;390 / "K-9902 Vik";"67 år eller eldre";100;110',
    ),
    "norway, long": (
        "ssb.csv",
        '"region","kjønn","alder","år","statistikkvariabel","07459: Befolkning, etter år" / '
        + " / ".join(
            f'"9902 Vik","{sex}","{age}","2025","Personer",{persons}'
            for sex, age, persons in [
                ("1 Menn", "F1 0-66 år", 400),
                ("1 Menn", "F2 67 år eller eldre", 100),
                ("2 Kvinner", "F1 0-66 år", 390),
                ("2 Kvinner", "F2 67 år eller eldre", 110),
            ]
        ),
    ),
    "denmark, codes": (
        "FOLK1A.csv",
        "OMRÅDE;KØN;ALDER;CIVILSTAND;TID;INDHOLD / 000;1;0-66;TOT;2025K1;400 / "
        "000;1;67-;TOT;2025K1;100 / 000;2;0-66;TOT;2025K1;390 / 000;2;67-;TOT;2025K1;110 / "
        "000;TOT;IALT;TOT;2025K1;1000",
    ),
    "denmark, labels on rows of their own": (
        "2025123.csv",
        '"Folketal den 1. i kvartalet efter område, køn, alder og tid" / "Enhed: Antal" / '
        '" ";" ";" ";"2025K1";"2025K2" / "Ærø" / " ";"I alt" / " ";" ";"Alder i alt";1000;1003 / '
        '" ";"Mænd" / " ";" ";"0-66 år";400;401 / " ";" ";"67 år og derover";100;101 / '
        '" ";"Kvinder" / " ";" ";"0-66 år";390;390 / " ";" ";"67 år og derover";110;111',
    ),
    "finland": (
        "fi.csv",
        '"Väestö 31.12. muuttujina Alue, Ikä, Sukupuoli, Vuosi ja Tiedot" /  / "Alue","Ikä",'
        '"Yhteensä 2024 Väestö 31.12.","Miehet 2024 Väestö 31.12.","Naiset 2024 Väestö 31.12." / '
        '"KOKO MAA","Yhteensä",1000,500,500 / "KOKO MAA","0 - 66",790,400,390 / '
        '"KOKO MAA","67 -",210,100,110',
    ),
    "finland, in english": (
        "fi.csv",
        '"Population 31.12. by Area, Year, Age and Sex" /  / "Area","Year",'
        '"Total Males Population 31 Dec","Total Females Population 31 Dec",'
        '"0 - 66 Males Population 31 Dec","0 - 66 Females Population 31 Dec",'
        '"67 - Males Population 31 Dec","67 - Females Population 31 Dec" / '
        '"WHOLE COUNTRY","2024",500,500,400,390,100,110',
    ),
    "iceland": (
        "is.csv",
        '"Mannfjöldi eftir kyni og aldri 1841-2025" /  / '
        '"Aldur";"2025 Alls";"2025 Karlar";"2025 Konur" / "Alls";1000;500;500 / '
        '"0-66 ára";790;400;390 / "67 ára og eldri";210;100;110',
    ),
    "iceland, in english": (
        "MAN00101_20250401.csv",
        '"Population by sex and age 1841-2025" /  / '
        '"Age";"Total 2025";"Males 2025";"Females 2025" / '
        '"0-66 years";790;400;390 / "67 years and over";210;100;110',
    ),
    "eurostat, tsv": (
        "estat_demo_pjangroup.tsv",
        "freq,unit,sex,age,geo\\TIME_PERIOD\t2024 \t2025  / A,NR,F,Y_GE67,IS\t: c\t110 ep / "
        "A,NR,F,Y_LT67,IS\t: \t390  / A,NR,M,Y_GE67,IS\t: \t100 b / A,NR,M,Y_LT67,IS\t: \t400 ",
    ),
    "eurostat, codes and labels in one column": (
        "e.csv",
        "DATAFLOW,LAST UPDATE,freq,unit,age,sex,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG / "
        + " / ".join(
            f"ESTAT:DEMO_PJAN(1.0),03/04/25 23:00:00,A:Annual,NR:Number,{row},IS:Iceland,2025,{n},"
            for row, n in [
                ("Y_OPEN:Open-ended age class,F:Females", 110),
                ("Y_LT67:Less than 67 years,F:Females", 390),
                ("Y_OPEN:Open-ended age class,M:Males", 100),
                ("Y_LT67:Less than 67 years,M:Males", 400),
            ]
        ),
    ),
    "eurostat, codes and labels in a column each": (
        "e.csv",
        "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,freq,Time frequency,unit,Unit of measure,age,"
        "Age class,sex,Sex,geo,Geopolitical entity (reporting),TIME_PERIOD,Time,OBS_VALUE,"
        "Observation value,OBS_FLAG,Observation status (Flag) V2 structure,CONF_STATUS,"
        "Confidentiality status (flag) / "
        + " / ".join(
            "dataflow,ESTAT:DEMO_PJAN$DEFAULTVIEW(1.0),Population on 1 January by age and sex,A,"
            f"Annual,NR,Number,{row},IS,Iceland,2025,,{n},,p,provisional,,"
            for row, n in [
                ("Y_GE67,67 years or over,F,Females", 110),
                ("Y_LT67,Less than 67 years,F,Females", 390),
                ("Y_GE67,67 years or over,M,Males", 100),
                ("Y_LT67,Less than 67 years,M,Males", 400),
            ]
        ),
    ),
    "human mortality database": (
        "Population5.txt",
        "Ruritania, Population size (abridged)\tLast modified: 01 Jul 2025;  Methods Protocol: v6 "
        "(2017) /  /    Year     Age     Female     Male     Total / "
        "   2025-    0-66    380.00   390.00    770.00 / "
        "   2025-     67+    100.00    90.00    190.00 / "
        "   2025+    0-66    390.00   400.00    790.00 / "
        "   2025+     67+    110.00   100.00    210.00",
    ),
    "un, on 1 january": (
        "wpp.csv",
        "SortOrder,LocID,Notes,ISO3_code,LocTypeName,Location,VarID,Variant,Time,MidPeriod,AgeGrp,"
        "AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal / "
        "9,352,,ISL,Country/Area,Iceland,2,Medium,2025,2025,0-66,0,67,0.4,0.39,0.79 / "
        "9,352,,ISL,Country/Area,Iceland,2,Medium,2025,2025,67+,67,-1,0.1,0.11,0.21",
    ),
    "a px file with english labels": (
        "t.px",
        'LANGUAGE="rm";TITLE="Populaziun";TITLE[en]="Population on 31 December";'
        'STUB="schlattaina","vegliadetgna";STUB[en]="sex","age";HEADING="onn";HEADING[en]="year";'
        'VALUES("schlattaina")="um","dunna";VALUES[en]("sex")="Male","Female";'
        'VALUES("vegliadetgna")="a","b";VALUES[en]("age")="From 0 to 66 years","67 years or over";'
        'VALUES("onn")="2024"; / DATA= / 400 100 390 110;',
    ),
}


@pytest.mark.parametrize("form", POPULATIONS)
def test_a_population_is_read_as_downloaded(file, form):
    name, text = POPULATIONS[form]
    found = read(file(text, name))
    population = found.history.measures["population"]
    assert (population.years, population.spans) == ((2024,), [(0, 66), (67, None)])
    assert population.values[0, 0, 0] == pytest.approx(np.array([[400, 100], [390, 110]]))
    assert not warnings(found)


def totals(found):
    return {
        name: dict(zip(observed.years, observed.totals().round(6).tolist(), strict=True))
        for name, observed in found.history.measures.items()
    }


@pytest.mark.parametrize(
    "text",
    [
        '"06913: Befolkning og endringer, etter region, år og statistikkvariabel" / "region";'
        '"2024 Befolkning 1. januar";"2024 Levendefødte";"2024 Døde";"2024 Innflyttinger";'
        '"2024 Nettoinnflytting";"2024 Folketilvekst" / "K_9902 Vik";800;9;7;20;4;6',
        "indic_de,geo\\time\t2024  / DEATH,IS\t7 p / GROW,IS\t6  / JAN,IS\t800  / LBIRTH,IS\t9  / "
        "CNMIGRAT,IS\t4 e",
        "LocID,Location,Variant,Time,TPopulation1Jan,PopDensity,Births,CBR,Deaths,NetMigrations / "
        "352,Iceland,Medium,2024,0.8,3.1,0.009,11.2,0.007,0.004",
    ],
    ids=["norway", "eurostat", "un"],
)
def test_components_of_change(file, text):
    found = read(file(text))
    assert totals(found) == {
        "population": {2023: 800},
        "births": {2024: 9},
        "deaths": {2024: 7},
        "net_migration": {2024: 4},
    }
    assert not warnings(found)


def test_the_uns_population_is_that_of_1_july_and_its_groups_are_left_out(file):
    text = "LocID,Location,Variant,Time,MidPeriod,PopMale,PopFemale,PopTotal / "
    text += (
        "924,Northern Europe,Medium,2020,2020.5,7,8,15 / 578,Norway,Medium,2020,2020.5,2,2.5,4.5"
    )
    found = read(file(text))
    assert totals(found) == {"mid_year_population": {2020: 4500}}
    assert warnings(found) == ["import.country_groups"]


def test_one_country_is_read_from_a_file_that_is_too_large(file, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 50)
    rows = [f"{n},Land {n},2020,{n},{n}" for n in range(10, 40)]
    path = file(" / ".join(["LocID,Location,Time,PopMale,PopFemale", *rows]))
    assert "--only" in refused(path).message()
    assert totals(read(path, "--only", "Location=Land 21")) == {
        "mid_year_population": {2020: 42_000}
    }


def test_eurostats_open_class_is_the_lowest_of_the_countries(file):
    rows = {"Y_LT1": (1, 10), "Y1": (2, 20), "Y2": (":", 30), "Y_OPEN": (4, 40)}
    lines = [
        f"NR,{age},T,{country}\t{values[position]}"
        for age, values in rows.items()
        for position, country in enumerate(["IS", "SE"])
    ]
    text = " / ".join(["unit,age,sex,geo\\time\t2024", *lines, "NR,Y1,T,EU27_2020\t900"])
    population = read(file(text, "demo_pjan.tsv"), "--only", "geo=IS", "--only", "geo=SE")
    values = population.history.measures["population"].values
    assert values.reshape(2, 3).tolist() == [[1, 2, 4], [10, 20, 70]]


def test_eurostats_groups_and_a_countrys_own_regions_are_not_counted_twice(file):
    text = "unit,geo\\time\t2024 / NR,EU27_2020\t900 / NR,NO\t50 / NR,NO08\t20 / NR,SE\t100"
    found = read(file(text, "demo_r_d2jan.tsv"))
    assert found.history.measures["population"].regions == ("NO08", "Sweden")
    assert warnings(found) == ["import.nested"]


def test_eurostats_migration_is_taken_by_age_at_the_years_end(file):
    text = "agedef,age,unit,sex,geo\\time\t2023 / COMPLET,Y_LT1,NR,T,IS\t5 / "
    text += "COMPLET,Y_GE1,NR,T,IS\t45 / REACH,Y_LT1,NR,T,IS\t3 / REACH,Y_GE1,NR,T,IS\t47"
    moves = read(file(text, "migr_imm8.tsv")).history.measures["immigration"]
    assert (moves.age_basis, moves.values.ravel().tolist()) == ("year_end", [3, 47])


HMD = "Sweden, {}, \tLast modified: 02 Feb 2024;  Methods Protocol: v6 (2017) /  / "


def test_the_mortality_databases_deaths_are_by_age_at_death(file):
    text = HMD.format("Deaths (period 1x1)") + "  Year   Age   Female   Male   Total / "
    text += "  2022    0     3.00    4.50    7.50 /   2022    1+   50.00    .      . "
    deaths = read(file(text, "Deaths_1x1.txt")).history.measures["deaths"]
    assert (deaths.regions, deaths.age_basis) == (("00",), "event")
    np.testing.assert_equal(deaths.values[0, 0, 0], [[4.5, np.nan], [3, 50]])


def test_the_mortality_databases_life_table(file):
    text = HMD.format("Life tables (period 1x1), Females")
    text += "  Year  Age   mx     qx     ax    lx      dx    Lx     Tx       ex / "
    text += "  2022   0   0.002  0.0019  0.1  100000  190  99829  8400000  84.0 / "
    text += "  2022   1+  0.012  1.0     83.2  99810  99810  8300171  8300171  83.2"
    found = read(file(text, "fltper_1x1.txt"))
    assert found.history.measures["death_rate"].values[0, 0, 0, 1].tolist() == [0.002, 0.012]
    assert set(warnings(found)) == {"import.missing"}  # the men


def test_cohort_tables_are_not_taken_for_calendar_years(file):
    text = HMD.format("Death rates (cohort 1x1)") + "  Year  Age  Total /   1950   0   0.02"
    assert refused(file(text)).code == "import.by_cohort_only"


@pytest.mark.parametrize(
    ("title", "header", "cohort", "basis"),
    [
        ("Live births by calendar year and age (Lexis squares)", "Age", "", "event"),
        (
            "Live births by calendar year (vertical parallelograms)",
            "ARDY  Cohort",
            "  19",
            "year_end",
        ),
    ],
)
def test_the_fertility_databases_births(file, title, header, cohort, basis):
    ages = ["12-", *range(13, 55), "55+"]
    rows = [
        f"NOR  2010   {age}{cohort and cohort + str(98 - n)}   2.00" for n, age in enumerate(ages)
    ]
    text = " / ".join([title, "Last modified: 05/03/2021", f"Code Year  {header}  Total", *rows])
    found = read(file(text, "b.txt"))
    births = found.history.measures["births"]
    assert (births.spans[0], births.spans[-1], births.totals()) == ((12, 12), (55, 55), [88])
    assert (births.age_basis, found.history.title, warnings(found)) == (basis, "Norway", [])


def dataset(label, years, values, **more):
    dimension = {"year": {"category": {"index": years}}}
    return {
        "label": label,
        "id": ["year"],
        "size": [len(years)],
        "dimension": dimension,
        "value": values,
        **more,
    }


def test_json_stat_may_hold_several_tables(file):
    bundle = {"x": dataset("Births", ["2024"], [5]), "y": dataset("Deaths", ["2024"], [3])}
    assert totals(read(file(json.dumps(bundle)))) == {"births": {2024: 5}, "deaths": {2024: 3}}


def test_json_stats_positions_may_be_text(file):
    years = {str(2000 + n): str(n) for n in range(11)}
    births = totals(read(file(json.dumps(dataset("Births", years, list(range(11)))))))["births"]
    assert births == {2000 + n: n for n in range(11)}


@pytest.mark.parametrize("status", [{"0": "-", "1": ".."}, ["-", "..", None]])
def test_json_stats_nil_is_zero_and_its_gaps_stay_missing(file, status):
    document = dataset("Deaths", ["2022", "2023", "2024"], [None, None, 4], status=status)
    assert totals(read(file(json.dumps(document)))) == {"deaths": {2022: 0, 2024: 4}}
