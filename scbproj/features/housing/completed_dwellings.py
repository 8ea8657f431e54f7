"""The dwellings completed since the last round, put on its housing plan."""

from collections.abc import Sequence
from dataclasses import replace

from scbproj.features.housing.housing_plan import Building, Housing
from scbproj.model.axes import runs
from scbproj.problems import Problem, note, warning


def with_completed(
    plan: Housing, first_year: int, completed: Sequence[Building]
) -> tuple[Housing, list[Problem]]:
    """Add the years of `completed` that follow the plan's last year before `first_year`.

    A year is left to the analyst if the plan has rows for it, or is by other types or areas.
    """
    last = max((row.year for row in plan.rows if row.year < first_year), default=first_year - 1)
    kinds = {(row.type, row.area) for row in plan.rows if row.year == last}
    added, problems = [], []
    for year in sorted({row.year for row in completed if row.year > last}):
        rows = [row for row in completed if row.year == year]
        is_listed = any(row.year == year for row in plan.rows)
        if not is_listed and kinds == {(row.type, row.area) for row in rows}:
            added += rows
        else:
            count = sum(row.number for row in rows)
            problems.append(warning("start.completed_not_added", year=year, count=count))
    if added:
        problems.append(note("start.completed_added", years=runs(row.year for row in added)))
    return replace(plan, rows=(*plan.rows, *added)), problems
