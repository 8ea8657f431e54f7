"""Ready-made scenarios, for the analyst to switch on."""

from dataclasses import replace

from scbproj.catalogue import Language, say
from scbproj.features.scenarios.scenario_rows import BUILDING, Row, Scenarios
from scbproj.model.age_groups import AgeGroup

SPREADS = {
    "fertility": 0.15,
    "mortality": 0.15,
    "immigration": 0.2,
    "emigration": 0.2,
    "moves_in": 0.1,
    "moves_out": 0.1,
}
"""How far the high and low scenarios lie from the main projection, after ten years."""

_MIGRATION = ("immigration", "emigration", "moves_in", "moves_out")


def ready_made(years: range, language: Language) -> Scenarios:
    """Two examples, building, high and low for each component, and MMWD's three on migration."""

    def text(key: str, **values: object) -> str:
        return say(f"scenarios.ready_{key}", language, **values)

    fifth, tenth = years[:5][-1], years[:10][-1]
    rows = [
        Row(component="fertility", target=1.5, full_year=tenth, reason=text("main_example")),
        Row(
            scenario=text("young"),
            component="immigration",
            factor=1.2,
            first_year=fifth,
            last_year=tenth,
            ages=AgeGroup(20, 34),
            reason=text("young_example"),
        ),
        Row(scenario=text("fewer_dwellings"), component=BUILDING, factor=0.7),
        Row(scenario=text("late_dwellings"), component=BUILDING, delay=2),
        Row(
            scenario=text("without_project"),
            component=BUILDING,
            factor=0.0,
            projects=(text("project_name"),),
        ),
        Row(scenario=text("later_births"), component="mean_age", target=33.0, full_year=tenth),
    ]
    rows += [
        Row(
            scenario=text(way, what=text(component)),
            component=component,
            factor=round(1 + sign * spread, 2),
            full_year=tenth,
        )
        for component, spread in SPREADS.items()
        for way, sign in (("high", 1), ("low", -1))
    ]
    rows += [
        Row(scenario=text("none"), component=component, factor=0.0)
        for component in (*_MIGRATION, "net_migration")
    ]
    rows += [
        Row(scenario=text("mean", years=count), component=component, mean_years=count)
        for count in (10, 4)
        for component in _MIGRATION
    ]
    return Scenarios(tuple(replace(row, on=False) for row in rows))
