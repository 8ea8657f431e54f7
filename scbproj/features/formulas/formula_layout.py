"""The sheets of a workbook of formulas. None of them is read as an assumption."""

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet

_NAMES = {
    "about": Text("Om formlerna", "About the formulas"),
    "age_groups": Text("Åldersgrupper per år", "Age groups by year"),
    "population": Text("3.1 Folkmängd", "3.1 Population"),
    "immigration": Text("3.1 Invandrare", "3.1 Immigrants"),
    "deaths": Text("3.2 Döda", "3.2 Deaths"),
    "emigration": Text("3.3 Utvandrare", "3.3 Emigrants"),
    "births": Text("3.4 Födda", "3.4 Births"),
    "newborns": Text("3.5 Nyfödda", "3.5 Newborns"),
    "moves_in": Text("Tillägg inflyttare", "Addition movers in"),
    "moves_out": Text("Tillägg utflyttare", "Addition movers out"),
    "net_migration": Text("Tillägg nettomigranter", "Addition net migrants"),
    "naturalised": Text("Tillägg naturaliserade", "Addition naturalised"),
    "life_table": Text("Beräknad livslängd", "Calculated life table"),
    "factors": Text("Faktorer", "Factors"),
}
BY_NAME = {name: Sheet(f"formulas.{name}", text, "info") for name, text in _NAMES.items()}
SHEETS = tuple(BY_NAME.values())
