"""A municipality that does not exist, with a history that is drawn at random from a model.

Its assumptions are estimated from that history up to 2024. The history goes on for two more years,
so that the round can be followed up and rolled over.
"""

from dataclasses import replace
from typing import Any

from scbproj.catalogue import Language, say
from scbproj.estimation.settings import Settings
from scbproj.examples import town
from scbproj.features.housing.dwelling_types import default_types
from scbproj.features.housing.housing_plan import Building, Existing, Housing
from scbproj.features.needs.needs_rows import Derivations, Line
from scbproj.features.needs.samples import samples
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.features.scenarios.scenario_rows import BUILDING, Row, Scenarios
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History

YEARS = range(2025, 2040)
FOLLOWED_UP = 2026

DISTRICTS = {"north": ("11", "13"), "south": ("12", "14", "15")}

EXISTING = {"11": 4900, "12": 1350, "13": 2850, "14": 2300, "15": 180}
QUAY = "Kajkvarteren"

# Area, type, years, dwellings a year, the share expected to be built, and the project.
PLANNED = (
    ("11", town.FLAT, range(2025, 2033), 40, None, ""),
    ("12", town.FLAT, range(2025, 2027), 30, None, "Magasinet"),
    ("12", town.FLAT, range(2027, 2031), 140, 0.8, QUAY),
    ("12", town.FLAT, range(2031, 2033), 120, 0.5, QUAY),
    ("13", town.HOUSE, range(2025, 2033), 25, None, ""),
    ("14", town.HOUSE, range(2027, 2031), 20, 0.75, "Söderängen"),
    ("11", town.SENIOR, range(2028, 2029), 45, None, "Lindgården"),
)


# Area, year, places and school. The school in Skogsbygden closes.
SCHOOLS = (
    ("11", 2024, 900, "Centralskolan"),
    ("12", 2024, 300, "Hamnskolan"),
    ("13", 2024, 700, "Norrbyskolan"),
    ("13", 2024, 550, "Backskolan"),
    ("14", 2024, 800, "Söderbyskolan"),
    ("15", 2024, 60, "Skogsskolan"),
    ("15", 2030, 0, "Skogsskolan"),
)
CARE_PLACES = {2024: 215, 2029: 235}


def history(language: Language) -> History:
    return town.history(language, FOLLOWED_UP)


def assumptions(language: Language) -> Assumptions:
    known = town.history(language, YEARS.start - 1)
    estimated = estimate(known, Settings(last_year=YEARS[-1])).assumptions
    regions = estimated.regions
    assert regions is not None
    districts = {say(f"town.{name}", language): codes for name, codes in DISTRICTS.items()}
    return replace(
        estimated,
        regions=replace(regions, groups=districts),
        housing=_plan(language),
        needs=_needs(language),
        scenarios=_scenarios(language),
    )


def _plan(language: Language) -> Housing:
    types = default_types(language)
    labels = {code: f"{code} {area.name}" for code, area in town.AREAS.items()}
    completed = [
        Building(year, types[kind].name, number, area=labels[area])
        for year in range(town.FIRST_YEAR, YEARS.start)
        for (area, kind), number in town.built(year).items()
    ]
    planned = [
        Building(year, types[kind].name, number, share, labels[area], project)
        for area, kind, years, number, share, project in PLANNED
        for year in years
    ]
    existing = tuple(Existing(labels[area], number) for area, number in EXISTING.items())
    return Housing(tuple(sorted(completed + planned, key=lambda row: row.year)), types, existing)


def _needs(language: Language) -> Derivations:
    """The template's rates for the services that have a cost, and invented places."""
    rates = samples(YEARS.start - 1, language, used=True).rates
    school, care = say("derived.sample_school", language), say("derived.sample_care", language)
    places = [
        Line(school, number, region=f"{area} {town.AREAS[area].name}", year=year, facility=name)
        for area, year, number, name in SCHOOLS
    ]
    places += [Line(care, number, year=year) for year, number in CARE_PLACES.items()]
    return Derivations(rates=tuple(line for line in rates if line.unit_cost), places=tuple(places))


def _scenarios(language: Language) -> Scenarios:
    def row(key: str, **values: Any) -> Row:
        return Row(reason=say(f"town.{key}_reason", language), **values)

    def ready(key: str, **values: Any) -> Row:
        return Row(scenario=say(key, language, name=QUAY), component=BUILDING, on=False, **values)

    return Scenarios(
        (
            row("fertility", component="fertility", target=1.6, full_year=2032),
            row(
                "factory",
                scenario=say("town.factory", language),
                component="moves_in",
                factor=1.15,
                first_year=2028,
                last_year=2031,
            ),
            ready("scenarios.ready_fewer_dwellings", factor=0.7),
            ready("scenarios.ready_late_dwellings", delay=2),
            ready("town.without", factor=0.0, projects=(QUAY,)),
        )
    )
