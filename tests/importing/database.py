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
AREA_GROWTH = 1.005
AREA_EVENTS = {
    "000004KM": ("Födda", "births"),
    "000004KL": ("Döda", "deaths"),
    "000004KS": ("Inrikes inflyttning", "moves_in"),
    "000004LL": ("Inrikes utflyttning", "moves_out"),
    "000004LM": ("Invandring", "immigration"),
    "000004LO": ("Utvandring", "emigration"),
    "000004KO": ("Folkmängd", "population"),
}
SUB_AREAS = (  # invented, with one DeSO in each RegSO
    ("2480C1010", "2480R001", "Campus"),
    ("2480C1020", "2480R002", "Centrum"),
    ("2480A0010", "2480R003", "Norra landsbygden"),
    ("2480A0020", "2480R004", "Södra landsbygden"),
)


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


def area_projection_tables():
    """SCB's round of 2024 for each area: the population of 2023 and its events, growing evenly."""
    years, areas = range(2024, 2071), [code for code in country.NAMES if code != "00"]
    growth = AREA_GROWTH ** np.arange(1, len(years) + 1)
    region = Dimension("region", {code: country.NAMES[code] for code in areas})

    def carried_on(measure):
        held = [country.counts(code)[measure][country.YEARS.index(2023)] for code in areas]
        return np.multiply.outer(np.sum(held, axis=1), growth).round(4)  # region, sex, age, year

    def table(label, dimensions, contents, values):
        dimensions = {"Region": region} | dimensions | last_dimensions(contents, years)
        return Table(label, dimensions, values, "2024-06-11T06:00:00Z")

    ages = {str(a): (f"{a} år", [a]) for a in range(100)} | {"100+": ("100+ år", range(100, 106))}
    age, persons = grouped(carried_on("population"), 2, "ålder", ages)
    sex = Dimension("kön", {"1": "män", "2": "kvinnor"}, True)
    totals = [carried_on(measure).sum(axis=(1, 2)) for _, measure in AREA_EVENTS.values()]
    return {
        "TAB698": table(
            "Folkmängd efter region, kön, ålder och år",
            {"Kon": sex, "Alder": age},
            {"000004LG": ("Folkmängd",)},
            persons[:, :, :, None],
        ),
        "TAB694": table(
            "Befolkningsförändringar efter region och år", {}, AREA_EVENTS, np.stack(totals, axis=1)
        ),
    }


def monthly_table(years, new):
    """September and October. The population moves evenly, but for students who come in autumn."""
    months = [(year, month) for year in years for month in (9, 10)]
    persons = np.array([country.counts(code)["population"].sum(axis=1) for code in country.NAMES])
    students = 1 + 0.03 * np.isin(country.AGES, range(19, 25))

    def counted(year, month):
        before, after = (persons[:, country.YEARS.index(y)] for y in (year - 1, year))
        return ((before + (after - before) * month / 12) * students).round()

    values = np.stack([counted(*month) for month in months], axis=-1).swapaxes(1, 2)
    age, values = grouped(values, 1, "ålder", age_groups(new, of_mothers=False))
    dimensions = {
        "Region": Dimension("region", country.NAMES),
        "Alder": age,
        "Kon": Dimension("kön", {"1": "män", "2": "kvinnor"}, True),
        "ContentsCode": Dimension(
            "tabellinnehåll", {"000007SF" if new else "000003O5": "Folkmängden per månad"}
        ),
        "Tid": Dimension("månad", {f"{y}M{m:02}": f"{y}M{m:02}" for y, m in months}),
    }
    label = "Folkmängden per månad efter region, ålder, kön och månad"
    return Table(label, dimensions, values[:, :, :, None])


def completed_table(years):
    """A flat for every 250 inhabitants, and a house for every 1,000."""
    rows = [country.YEARS.index(year) for year in years]
    persons = [country.counts(c)["population"][rows].sum(axis=(1, 2, 3)) for c in country.NAMES]
    dimensions = {
        "Region": Dimension("region", country.NAMES),
        "Hustyp": Dimension("hustyp", {"FLERBO": "flerbostadshus", "SMÅHUS": "småhus"}, True),
    }
    contents = {"BO0101A5": ("Färdigställda lägenheter i nybyggda hus",)}
    return Table(
        "Färdigställda lägenheter i nybyggda hus efter region, hustyp och år",
        dimensions | last_dimensions(contents, years),
        np.array([[[own // 250], [own // 1000]] for own in persons]),
    )


def sub_area_tables(last_year):
    """Umeå's DeSO and RegSO in both versions, with 0 in a version's other years."""
    years = range(2010, last_year + 1)
    whole = country.counts("2480")["population"][[country.YEARS.index(y) for y in years]].sum(
        axis=1
    )
    labels, parts = {"2480": "2480 Umeå"}, [whole]
    for is_newer in (False, True):
        applies = (np.array(years) >= 2024) == is_newer
        for (deso, regso, name), persons in sub_areas(whole, is_newer).items():
            older = {deso: deso, regso: f"Umeå ({name})"}
            newer = {f"{deso}_DeSO2025": deso, f"{regso}_RegSO2025": f"{regso} Umeå ({name})"}
            labels |= newer if is_newer else older
            parts += [persons * applies[:, None, None]] * 2
    ages = {"totalt": ("totalt", range(106)), "-4": ("0-4 år", range(5))}
    ages |= {f"{a}-{a + 4}": (f"{a}-{a + 4} år", range(a, a + 5)) for a in range(5, 80, 5)}
    ages |= {"80-": ("80- år", range(80, 106))}
    age, values = grouped(np.transpose(parts, (0, 3, 2, 1)), 1, "ålder", ages)
    sexes = {"1": ("män", [0]), "2": ("kvinnor", [1]), "1+2": ("totalt", [0, 1])}
    sex, values = grouped(values, 2, "kön", sexes)
    people = {"Region": Dimension("region", labels), "Alder": age, "Kon": sex}

    newer = [at for at, code in enumerate(labels) if "_" in code]
    tenures = {"1": "hyresrätt", "2": "bostadsrätt", "3": "äganderätt", "ÖVRIGT": "uppgift saknas"}
    dwellings = {
        "Region": Dimension("region", {c: label for c, label in labels.items() if "_" in c}),
        "Upplatelseform": Dimension("upplåtelseform", tenures, True),
    }
    per_tenure = values[newer, 0, 2, years.index(2024) :] // 6
    return {
        "TAB6574": Table(
            "Folkmängden per region efter region, ålder, kön och år",
            people | last_dimensions({"000007Y7": ("Antal",)}, years),
            noise(values[:, :, :, None].copy(), years),
        ),
        "TAB6638": Table(
            "Antal lägenheter efter region och upplåtelseform",
            dwellings | last_dimensions({"00000864": ("Antal",)}, range(2024, last_year + 1)),
            np.stack([per_tenure] * 3 + [0 * per_tenure], axis=1)[:, :, None],
        ),
    }


def sub_areas(whole, is_newer):
    """Each area's persons, by its codes and name. In the newer version, the third is cut in two."""
    campus = (whole * (0.05 + 0.4 * country.bell(22, 3))).astype(int)
    centre = (whole - campus) // 3
    rest = whole - campus - centre
    persons = [campus, centre, rest - rest // 3, rest // 3] if is_newer else [campus, centre, rest]
    return dict(zip(SUB_AREAS, persons, strict=False))


def boundaries(layer):
    """Invented squares in SWEREF 99 TM, with the properties of SCB's layers."""

    def feature(at, deso, regso, name):
        corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
        ring = [[755_000 + 2000 * (at + x), 7_085_000 + 2000 * y] for x, y in corners]
        own = {"desokod": deso} if "DeSO" in layer else {"regsonamn": name}
        return {
            "type": "Feature",
            "geometry": {"type": "Polygon", "coordinates": [ring]},
            "properties": own | {"regsokod": regso, "lanskod": "24", "kommunkod": "2480"},
        }

    return {
        "type": "FeatureCollection",
        "features": [feature(at, *area) for at, area in enumerate(SUB_AREAS)],
        "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3006"}},
    }


@cache
def tables(last_year):
    """The database in the spring after `last_year`."""
    found = observed_tables(range(country.YEARS[0], min(last_year + 1, NOISE_FROM)), new=False)
    if last_year >= NOISE_FROM:
        found |= observed_tables(range(NOISE_FROM, last_year + 1), new=True)
        found["TAB6471"] = monthly_table(range(NOISE_FROM, last_year + 1), new=True)
    found["TAB5444"] = monthly_table(range(2015, min(last_year + 1, NOISE_FROM)), new=False)
    found["TAB2538"] = completed_table(range(country.YEARS[0], last_year + 1))
    found |= sub_area_tables(last_year) if last_year >= 2024 else {}
    for table in found.values():
        table.updated = f"{int(max(table.dimensions['Tid'].labels)[:4]) + 1}-02-24T07:00:00Z"
    return found | projection_tables(last_year) | area_projection_tables()
