"""Filled examples of each sheet. The figures are modelled, at roughly Swedish levels."""

from typing import Any

from scbproj.catalogue import Language, say
from scbproj.features.needs.needs_rows import Derivations, Line
from scbproj.model.axes import SEXES

_RESIDENTIAL_CARE = {
    (65, 69): (0.004, 0.003),
    (70, 74): (0.009, 0.008),
    (75, 79): (0.018, 0.02),
    (80, 84): (0.04, 0.055),
    (85, 89): (0.095, 0.145),
    (90, 94): (0.2, 0.3),
    (95, None): (0.34, 0.48),
}
"""The share of men and of women who live in a care home. It about doubles in five years."""


def samples(base_year: int, language: Language, *, used: bool) -> Derivations:
    """Rows for every sheet. Those for places suit no real area, so they are never switched on."""

    def rows(name: str, *content: dict[str, Any], **shared: Any) -> tuple[Line, ...]:
        label = say(f"derived.sample_{name}", language) if name else ""
        return tuple(Line(label, used=used, **shared, **row) for row in content)

    def by_age(*values: tuple[int, int | None, float]) -> list[dict[str, Any]]:
        return [{"ages": (first, last), "value": value} for first, last, value in values]

    def by_size(*values: tuple[float, float]) -> list[dict[str, Any]]:
        return [{"size": size, "value": value} for size, value in values]

    care = [
        {"ages": ages, "sex": sex, "value": value}
        for ages, by_sex in _RESIDENTIAL_CARE.items()
        for sex, value in zip(SEXES, by_sex, strict=True)
    ]
    priced = {"currency": say("derived.kronor", language)}
    named = {"facility": say("derived.sample_facility", language)}
    places: list[dict[str, Any]] = [
        {"year": base_year, "value": 2400.0},
        {"year": base_year, "value": 300.0, **named},
        {"year": base_year + 4, "value": 450.0, **named},
    ]
    return Derivations(
        rates=(
            *rows("labour", *by_age((16, 24, 0.55), (25, 54, 0.9), (55, 64, 0.76))),
            *rows("labour", *by_age((65, 74, 0.15)), year=base_year),
            *rows("labour", *by_age((65, 74, 0.25)), year=base_year + 20),
            *rows("preschool", *by_age((1, 2, 0.7), (3, 5, 0.95)), unit_cost=175_000.0, **priced),
            *rows("school", *by_age((6, 15, 0.99)), unit_cost=130_000.0, **priced),
            *rows("care", *care, unit_cost=1_100_000.0, **priced),
        ),
        places=() if used else rows("school", *places),
        institutions=rows("", *care),
        headship=(
            *rows("alone", *by_age((20, 34, 0.24), (35, 64, 0.18), (65, None, 0.35))),
            *rows("couple", *by_age((20, 34, 0.11), (35, 64, 0.11), (65, None, 0.28))),
            *rows("family", *by_age((20, 34, 0.14), (35, 64, 0.28), (65, None, 0.03))),
        ),
        sizes=(
            *rows("alone", *by_size((1, 1))),
            *rows("couple", *by_size((2, 1))),
            *rows("family", *by_size((2, 0.16), (3, 0.32), (4, 0.35), (5.4, 0.17))),
        ),
        education=(
            *rows(
                "basic",
                *by_age((0, 18, 1), (19, 24, 0.18), (25, 64, 0.15), (65, None, 0.4)),
                rank=1,
            ),
            *rows("upper", *by_age((19, 24, 0.7), (25, 64, 0.48), (65, None, 0.38)), rank=2),
            *rows("higher", *by_age((19, 24, 0.12), (25, 64, 0.37), (65, None, 0.22)), rank=3),
        ),
        transitions=(
            *rows("upper", *by_age((19, 19, 0.72), (20, 24, 0.15))),
            *rows("higher", *by_age((21, 30, 0.065)), trend=0.003),
        ),
    )
