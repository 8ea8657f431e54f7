"""The result sheets of a plain run."""

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet

_NAMES = {
    "charts": Text("Diagram", "Charts"),
    "chart_data": Text("Diagramdata", "Chart data"),
    "components": Text("Folkökning", "Components of change"),
    "indicators": Text("Nyckeltal", "Indicators"),
    "by_age_group": Text("Folkmängd per åldersgrupp", "Population by age group"),
    "table.population": Text("Folkmängd", "Population"),
    "table.births": Text("Födda", "Births"),
    "table.deaths": Text("Avlidna", "Deaths"),
    "table.immigration": Text("Invandring", "Immigration"),
    "table.emigration": Text("Utvandring", "Emigration"),
    "table.moves_in": Text("Inrikes inflyttade", "Domestic moves in"),
    "table.moves_out": Text("Inrikes utflyttade", "Domestic moves out"),
    "table.net_migration": Text("Nettomigranter", "Net migrants"),
    "table.naturalised": Text("Naturaliserade", "Naturalised"),
    "pivot.population": Text("Pivot folkmängd", "Pivot population"),
    "pivot.births": Text("Pivot födda", "Pivot births"),
    "pivot.deaths": Text("Pivot avlidna", "Pivot deaths"),
    "pivot.immigration": Text("Pivot invandring", "Pivot immigration"),
    "pivot.emigration": Text("Pivot utvandring", "Pivot emigration"),
    "life.men.all": Text("Medellivslängd män", "Life expectancy men"),
    "life.women.all": Text("Medellivslängd kvinnor", "Life expectancy women"),
    "life.men.native": Text("Medellivslängd män S", "Life expectancy men native"),
    "life.women.native": Text("Medellivslängd kvinnor S", "Life expectancy women native"),
    "life.men.foreign": Text("Medellivslängd män U", "Life expectancy men foreign"),
    "life.women.foreign": Text("Medellivslängd kvinnor U", "Life expectancy women foreign"),
    "pyramid_data": Text("Pyramiddata", "Pyramid data"),
    "pyramid_regions": Text("Pyramiddata områden", "Pyramid data regions"),
}

SHEETS: tuple[Sheet, ...] = (
    *(Sheet(key, name, "result") for key, name in _NAMES.items()),
    Sheet("contents", Text("Innehåll", "Contents"), "info"),
    Sheet("record", Text("Om körningen", "About the run"), "info"),
    Sheet("lists", Text("Rullistor", "Drop-down lists"), "info"),
)
