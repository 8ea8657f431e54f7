"""The modelled country as tables in the shapes of SCB's.

Ids, codes and labels are those of SCB's metadata in 2026, as public clients have saved it.
Several titles are assumed, and so are the codes that say so.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from tests.importing import country

NOISE_FROM = 2025
PROJECTED_YEARS = 35
SOURCE = "Modellerade uppgifter, inte SCB:s"
STATUSES = {"OG": "ogifta", "G": "gifta", "ÄNKL": "änkor/änklingar", "SK": "skilda"}
BIRTH_GROUPS = {
    "90": "totalt",
    "300": "födda i Sverige",
    "310": "födda i Norden eller EU utom Sverige",
    "320": "födda i Afrika",
    "330": "födda i Asien",
    "340": "födda i Europa utom Norden och EU samt Sydamerika, Nordamerika och Oceanien",
}
ORIGINS = {"13": "inrikes födda", "23": "utrikes födda", "83": "inrikes och utrikes födda"}
MIGRATION = {  # the codes to 2024 and from 2025, and each flow's sign
    "Inflyttningar": ("BE0101AU", "0000086B", {"immigration": 1, "moves_in": 1}),
    "Utflyttningar": ("BE0101AV", "0000086F", {"emigration": 1, "moves_out": 1}),
    "Invandringar": ("BE0101AX", "00000869", {"immigration": 1}),
    "Utvandringar": ("BE0101AY", "00000867", {"emigration": 1}),
    "Inrikes flyttningsöverskott": ("BE0101A4", "0000086C", {"moves_in": 1, "moves_out": -1}),
    "Inrikes inflyttningar": ("BE0101A2", "0000086D", {"moves_in": 1}),
    "Inrikes utflyttningar": ("BE0101A3", "0000086E", {"moves_out": 1}),
}
MIGRATION_BY_ORIGIN = {
    "Samtliga inflyttningar": ("000001IB", "0000087L", {"immigration": 1, "moves_in": 1}),
    "Inflyttningar från övriga län": ("000001E8", "0000087J", {"moves_in": 1, "inside_in": -1}),
    "Utflyttningar till övriga län": ("assumed1", "assumed2", {"moves_out": 1, "inside_out": -1}),
    "Utrikes inflyttningar": ("000001EB", "0000087K", {"immigration": 1}),
    "Utrikes utflyttningar": ("000001EC", "0000087P", {"emigration": 1}),
    "Flyttningsnetto, utlandet": ("000001J6", "0000087H", {"immigration": 1, "emigration": -1}),
}
OVERVIEW = {
    "000005MQ": ("Folkmängd", "population"),
    "000005MP": ("Döda", "deaths"),
    "000005MR": ("Inflyttade", "immigration"),
    "000005MT": ("Utflyttade", "emigration"),
    "000005MS": ("Medelfolkmängd", "population"),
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
    """From 2025, single ages stand among groups, and each grouping has its own ends and total."""

    def spans(starts, width):
        return {
            f"{a}-{a + width - 1}": (f"{a}–{a + width - 1} år", range(a, a + width)) for a in starts
        }

    def single(ages):
        return {str(age): (f"{age} år", [age]) for age in ages}

    total = ("totalt, samtliga åldrar" if noisy else "totalt ålder", range(106))
    totals = dict.fromkeys(("TotSA", "TOT1", "TOT10", "TOT5") if noisy else ("tot",), total)
    if of_mothers:
        youngest, unknown = ("–14 år", range(15)), ("uppgift saknas", [])
        groups = {"-14": youngest, **single(range(15, 49)), "49+": ("49+ år", range(49, 106))}
        groups["us"] = unknown
        more = dict.fromkeys(("-1410", "-145"), youngest) | dict.fromkeys(("US10", "US5"), unknown)
        more |= spans(range(15, 45, 5), 5) | spans(range(15, 45, 10), 10)
        more |= dict.fromkeys(("45+10", "45+5"), ("45+ år", range(45, 106)))
    else:
        oldest = ("100+ år", range(100, 106))
        groups = single(range(100)) | {"100+1" if noisy else "100+": oldest}
        more = spans(range(0, 100, 5), 5) | spans(range(0, 100, 10), 10)
        more |= dict.fromkeys(("100+5", "100+10"), oldest)
    return totals | groups | more if noisy else groups | totals


def observed(label, years, contents, by_origin=False, by_status=False):
    """`contents` are `{code: (label, {measure: sign})}`."""
    noisy, rows = years[0] >= NOISE_FROM, [country.YEARS.index(year) for year in years]
    of_mothers = any("births" in signs for _, signs in contents.values())
    values = np.array(
        [
            [
                sum(sign * counts[name][rows] for name, sign in signs.items())
                for _, signs in contents.values()
            ]
            for counts in map(country.counts_and_moves, country.NAMES)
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
        origins |= {"samt": ("samtliga födelseregioner", [0, 1])} if noisy else {}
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
    labels = list(age.labels.values())  # the same persons always get the same noise
    values = noise(values, years).take([labels.index(label) for label in labels], axis=-4)
    return Table(label, dimensions | last_dimensions(contents, years), values)


def noise(values, years):
    """Up to 3 persons, and never a count of 1 or 2.

    Each year's noise is its own, so a later edition repeats the earlier years.
    """
    for at, year in enumerate(years):
        if year >= NOISE_FROM:
            part = values[..., at]
            keys = np.random.default_rng(year).random(part.shape)
            small = np.where(keys < part / 3, 3, 0)
            most = (part - 3).clip(0, 3)
            moved = part + (keys * (2 * most + 1)).astype(int) - most
            part[:] = np.where((part > 0) & (part < 3), small, moved)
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
    moves, moves_by_origin = (
        {held[new]: (label, held[2]) for label, held in contents.items()}
        for contents in (MIGRATION, MIGRATION_BY_ORIGIN)
    )
    tables = {
        ("TAB638", "TAB5557"): observed(
            "Folkmängden efter region, civilstånd, ålder och kön", years, people, by_status=True
        ),
        ("TAB4823", "TAB6645"): observed(
            "Inrikes och utrikes födda efter region, ålder och kön",
            years,
            one(("000001NS", "0000086R"), "Antal", "population"),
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
            "Flyttningar efter födelseregion, region, ålder och kön",
            years,
            moves_by_origin,
            by_origin=True,
        ),
    }
    return {ids[new]: table for ids, table in tables.items()}


def projection_tables(last_year):
    years = range(last_year + 1, last_year + 1 + PROJECTED_YEARS)
    sex = Dimension("kön", {"1": "män", "2": "kvinnor"})
    age = Dimension("ålder", {str(a): f"{a} år" for a in range(105)} | {"105+": "105+ år"})
    groups = Dimension("födelseregion", BIRTH_GROUPS)
    ages = {"-15": "–15 år"} | {str(a): f"{a} år" for a in range(16, 49)}
    mothers = {
        "ModerFodregion": Dimension("mammans födelseregion", BIRTH_GROUPS),
        "Alder": Dimension("ålder", ages | {"49+": "49+ år", "tot": "totalt ålder"}),
    }
    fertility = np.stack([country.fertility_rates(year)[15:50] for year in years], axis=-1)
    fertility = np.vstack([fertility, fertility.sum(axis=0)])
    fertility = np.multiply.outer([1, 0.95, 0.9, 1.5, 1.2, 1.1], fertility)[:, :, None]
    mortality = np.stack([country.death_rates(year) for year in years], axis=-1)[:, :, None]
    mortality = np.multiply.outer([1, 1.02, 1.05, 0.9, 0.8, 0.85], mortality)

    def carried_on(measures, shares, growth):
        """The last year's counts, growing evenly. Each label has its shares of the two origins."""
        held = [country.counts("00")[name][country.YEARS.index(last_year)] for name in measures]
        last = np.tensordot(shares, np.stack(held, axis=-1), 1)
        return np.multiply.outer(last, growth ** np.arange(1, len(years) + 1)).round(2)

    def table(label, dimensions, contents, values):
        named = {code: (text,) for code, text in contents.items()}
        updated = f"{last_year + 1}-04-15T06:00:00Z"
        return Table(label, dimensions | last_dimensions(named, years), values, updated)

    persons = {"Fodelseregion": groups, "Kon": sex, "Alder": age}
    without_total = {code: label for code, label in BIRTH_GROUPS.items() if code != "90"}
    return {
        "TAB5963": table(
            "Fruktsamhetstal efter mammans födelseregion och ålder",
            mothers,
            {"000005MY": "Antal"},
            fertility.round(6),
        ),
        "TAB5962": table(
            "Dödstal efter födelseregion, kön och ålder",
            persons,
            {"000005MX": "Antal"},
            mortality.round(6),
        ),
        "TAB5974": table(
            "Folkmängd efter inrikes/utrikes född, ålder och kön",
            {
                "InrikesUtrikes": Dimension("inrikes/utrikes född", ORIGINS),
                "Kon": sex,
                "Alder": age,
            },
            {"000005NO": "Antal"},
            carried_on(["population"], [[1, 0], [0, 1], [1, 1]], 1.003),
        ),
        "TAB5958": table(
            "Detaljerad översikt efter födelseregion, kön och ålder",
            persons | {"Fodelseregion": Dimension("födelseregion", without_total)},
            {code: label for code, (label, _) in OVERVIEW.items()},
            carried_on([name for _, name in OVERVIEW.values()], [[1, 0], *[[0, 0.25]] * 4], 1.0),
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
