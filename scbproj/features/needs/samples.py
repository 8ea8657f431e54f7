"""Filled examples of each sheet. The figures are modelled, at roughly Swedish levels."""

from typing import Any

from scbproj.catalogue import Language, say
from scbproj.features.needs.needs_rows import Derivations, Line


def samples(base_year: int, language: Language, *, used: bool) -> Derivations:
    def rows(name: str, *content: dict[str, Any], **shared: Any) -> tuple[Line, ...]:
        label = say(f"derived.sample_{name}", language) if name else ""
        return tuple(Line(label, used=used, **shared, **row) for row in content)

    def by_age(*values: tuple[int, int | None, float]) -> list[dict[str, Any]]:
        return [{"ages": (first, last), "value": value} for first, last, value in values]

    def by_size(*values: tuple[float, float]) -> list[dict[str, Any]]:
        return [{"size": size, "value": value} for size, value in values]

    return Derivations(
        rates=(
            *rows("labour", *by_age((16, 24, 0.55), (25, 54, 0.9), (55, 64, 0.76))),
            *rows("labour", *by_age((65, 74, 0.15)), year=base_year),
            *rows("labour", *by_age((65, 74, 0.25)), year=base_year + 20),
            *rows("preschool", *by_age((1, 2, 0.7), (3, 5, 0.95)), unit_cost=175_000.0),
            *rows("school", *by_age((6, 15, 0.99)), unit_cost=130_000.0),
            *rows("care", *by_age((65, 79, 0.01), (80, None, 0.11)), unit_cost=1_100_000.0),
        ),
        institutions=rows("", *by_age((65, 79, 0.01), (80, None, 0.11))),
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
