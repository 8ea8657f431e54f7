"""The sheets for decision makers and for finance, and those of a follow-up."""

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet

SHEETS: tuple[Sheet, ...] = (
    Sheet("summary", Text("Sammanfattning", "Summary"), "result"),
    Sheet("budget", Text("Budgetunderlag", "Budget figures"), "result"),
    Sheet("outside_comparison", Text("Mot andra prognoser", "Beside other forecasts"), "result"),
    Sheet("followup", Text("Uppföljning", "Follow-up"), "result"),
    Sheet("followup_groups", Text("Uppföljning åldrar", "Follow-up by age"), "result"),
    Sheet("followup_areas", Text("Uppföljning områden", "Follow-up by area"), "result"),
)
