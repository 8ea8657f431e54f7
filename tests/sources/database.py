"""The modelled country as tables in the shapes of SCB's: its ids, codes, labels and totals."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from tests.sources import country

NOISE_FROM = 2025
PROJECTED_YEARS = 50
SOURCE = "Modellerade uppgifter, inte SCB:s"
STATUSES = {"OG": "ogifta", "G": "gifta", "ÄNKL": "änkor/änklingar", "SK": "skilda"}
BIRTH_GROUPS = {"010": "Sverige", "020": "Norden och EU", "030": "Afrika", "040": "Asien"}
BIRTH_GROUPS["050"] = "Övriga världen"
MIGRATION = {  # the codes to 2024 and from 2025, and each flow's sign
    "Inflyttningar": ("BE0101AU", "0000086B", {"immigration": 1, "moves_in": 1}),
    "Utflyttningar": ("BE0101AV", "0000086F", {"emigration": 1, "moves_out": 1}),
    "Invandringar": ("BE0101AX", "00000869", {"immigration": 1}),
    "Utvandringar": ("BE0101AY", "00000867", {"emigration": 1}),
    "Inrikes flyttningsöverskott": ("BE0101A4", "0000086C", {"moves_in": 1, "moves_out": -1}),
    "Inrikes inflyttningar": ("BE0101A2", "0000086D", {"moves_in": 1}),
    "Inrikes utflyttningar": ("BE0101A3", "0000086E", {"moves_out": 1}),
}


@dataclass
class Dimension:
    label: str
    labels: dict[str, str]
    """By code."""
    may_be_left_out: bool = False


@dataclass
class Table:
    label: str
    dimensions: dict[str, Dimension]
    values: np.ndarray
    updated: str = "2026-02-24T07:00:00Z"


def grouped(values, axis, label, groups):
    """The values summed into groups, which are `{code: (label, positions)}`."""
    sums = [values.take(list(held), axis).sum(axis) for _, held in groups.values()]
    return Dimension(label, {code: text for code, (text, _) in groups.items()}), np.stack(
        sums, axis
    )


def age_groups(noisy, of_mothers):
    everyone = range(106)
    if of_mothers:
        groups = {"-14": ("-14 år", range(15))}
        groups |= {str(age): (f"{age} år", [age]) for age in range(15, 49)}
        groups |= {"49+": ("49+ år", range(49, 106)), "us": ("uppgift saknas", [])}
        return groups | {"TotSA" if noisy else "tot": ("totalt ålder", everyone)}
    single = {str(age): (f"{age} år", [age]) for age in range(100)}
    oldest = ("100+ år", range(100, 106))
    if not noisy:
        return single | {"100+": oldest, "tot": ("totalt ålder", everyone)}
    fives = {f"{a}-{a + 4}": (f"{a}-{a + 4} år", range(a, a + 5)) for a in range(0, 100, 5)}
    total = ("totalt, samtliga åldrar", everyone)
    return {"TotSA": total, **fives, "100+5": oldest, "TOT1": total, **single, "100+1": oldest}


def observed(label, years, contents, by_origin=False, by_status=False):
    """`contents` are `{code: (label, {measure: sign})}`."""
    noisy, rows = years[0] >= NOISE_FROM, [country.YEARS.index(year) for year in years]
    of_mothers = any("births" in signs for _, signs in contents.values())
    values = np.array(
        [
            [
                sum(sign * country.counts(region)[name][rows] for name, sign in signs.items())
                for _, signs in contents.values()
            ]
            for region in country.NAMES
        ]
    ).transpose(0, 3, 5, 4, 1, 2)  # region, origin, age, sex, content, year
    sexes = {"TotSa": ("totalt, samtliga män och kvinnor", [0, 1])} if noisy else {}
    sex, values = grouped(values, 3, "kön", sexes | {"1": ("män", [0]), "2": ("kvinnor", [1])})
    sex.may_be_left_out = True
    name = "moderns ålder" if of_mothers else "ålder"
    age, values = grouped(values, 2, name, age_groups(noisy, of_mothers))
    dimensions = {"Region": Dimension("region", country.NAMES)}
    if by_origin:
        origins = {"09": ("född i Sverige", [0]), "11": ("utrikes född", [1])}
        origins["samt"] = ("samtliga födelseregioner", [0, 1])
        dimensions["Fodelseregion"], values = grouped(values, 1, "födelseregion", origins)
    elif by_status:
        everyone = values.sum(axis=1)
        parts = [everyone - 3 * (everyone // 5), *[everyone // 5] * 3]
        totals = {"SC": "totalt, samtliga civilstånd"} if noisy else {}
        dimensions["Civilstand"] = Dimension("civilstånd", totals | STATUSES, not noisy)
        values = np.stack([everyone] * noisy + parts, axis=1)
    else:
        values = values.sum(axis=1)
    dimensions |= {"AlderModer" if of_mothers else "Alder": age, "Kon": sex}
    return Table(label, dimensions | last_dimensions(contents, years), noise(values, years))


def noise(values, years):
    """Each year's noise is its own, so a later edition repeats the earlier years."""
    for at, year in enumerate(years):
        if year >= NOISE_FROM:
            part = values[..., at]
            most = np.abs(part).clip(0, 2)
            part += np.random.default_rng(year).integers(-most, most + 1)
    return values


def last_dimensions(contents, years):
    return {
        "ContentsCode": Dimension("tabellinnehåll", {c: held[0] for c, held in contents.items()}),
        "Tid": Dimension("år", {str(year): str(year) for year in years}),
    }


def observed_tables(years, new):
    def one(codes, label, measure):
        return {codes[new]: (label, {measure: 1})}

    people = one(("BE0101N1", "000007ME"), "Folkmängd", "population")
    moves = {held[new]: (label, held[2]) for label, held in MIGRATION.items()}
    tables = {
        ("TAB638", "TAB5557"): observed(
            "Folkmängden efter region, civilstånd, ålder och kön", years, people, by_status=True
        ),
        ("TAB4823", "TAB6645"): observed(
            "Inrikes och utrikes födda efter region, ålder och kön",
            years,
            one(("000001NS", "000007Y6"), "Antal", "population"),
            by_origin=True,
        ),
        ("TAB1264", "TAB6401"): observed(
            "Födda efter region, moderns ålder och barnets kön",
            years,
            one(("BE0101E2", "00000863"), "Antal", "births"),
        ),
        ("TAB959", "TAB6756"): observed(
            "Döda efter region, ålder (efter födelseår) och kön",
            years,
            one(("BE0101D8", "000008FN"), "Antal", "deaths"),
        ),
        ("TAB1212", "TAB6640"): observed("Flyttningar efter region, ålder och kön", years, moves),
        ("TAB4693", "TAB6657"): observed(
            "Flyttningar efter födelseregion, region, ålder och kön", years, moves, by_origin=True
        ),
    }
    return {ids[new]: table for ids, table in tables.items()}


def projection_tables(last_year):
    years = range(last_year + 1, last_year + 1 + PROJECTED_YEARS)
    sex = Dimension("kön", {"1": "män", "2": "kvinnor"})
    age = Dimension("ålder", {str(a): f"{a} år" for a in range(105)} | {"105+": "105+ år"})
    groups = Dimension("födelseregion", BIRTH_GROUPS)
    mothers = {
        "ModerFodregion": Dimension("moderns födelseregion", BIRTH_GROUPS | {"90": "Totalt"}),
        "Alder": Dimension("ålder", {str(a): f"{a} år" for a in range(14, 51)}),
    }
    fertility = np.stack([country.fertility_rates(year)[14:51] for year in years], axis=-1)
    fertility = np.multiply.outer([0.95, 0.9, 1.5, 1.2, 1.1, 1], fertility)[:, :, None]
    mortality = np.stack([country.death_rates(year) for year in years], axis=-1)[:, :, None]

    def carried_on(measures, growth):
        """The last year's counts, shared over the birth groups and growing evenly."""
        held = [country.counts("00")[name][country.YEARS.index(last_year)] for name in measures]
        last = np.stack(held, axis=-1)[[0, 1, 1, 1, 1]].T / [1, 4, 4, 4, 4]
        return np.multiply.outer(last.T, growth ** np.arange(1, len(years) + 1)).round(2)

    def table(label, dimensions, contents, values):
        named = {code: (text,) for code, text in contents.items()}
        updated = f"{last_year + 1}-04-15T06:00:00Z"
        return Table(label, dimensions | last_dimensions(named, years), values, updated)

    persons = {"Fodelseregion": groups, "Kon": sex, "Alder": age}
    return {
        "TAB5963": table(
            "Fruktsamhet efter moderns födelseregion och ålder",
            mothers,
            {"000005MY": "Antal"},
            fertility.round(6),
        ),
        "TAB5962": table(
            "Dödstal efter kön och ålder",
            {"Kon": sex, "Alder": age},
            {"000005MX": "Dödstal"},
            mortality.round(6),
        ),
        "TAB5974": table(
            "Folkmängd efter födelseregion, kön och ålder",
            persons,
            {"000005NO": "Antal"},
            carried_on(["population"], 1.003),
        ),
        "TAB5958": table(
            "Döda, invandrare och utvandrare efter födelseregion, kön och ålder",
            persons,
            {"000005MR": "Döda", "000005MS": "Invandrare", "000005MT": "Utvandrare"},
            carried_on(["deaths", "immigration", "emigration"], 1.0),
        ),
    }


@cache
def tables(last_year):
    """The database in the spring after `last_year`."""
    found = observed_tables(range(country.YEARS[0], min(last_year + 1, NOISE_FROM)), new=False)
    if last_year >= NOISE_FROM:
        found |= observed_tables(range(NOISE_FROM, last_year + 1), new=True)
    for table in found.values():
        table.updated = f"{int(max(table.dimensions['Tid'].labels)) + 1}-02-24T07:00:00Z"
    return found | projection_tables(last_year)
