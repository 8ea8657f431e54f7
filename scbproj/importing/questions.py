"""What a table leaves open, as a question that a flag or a form can answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from scbproj.catalogue import Text, Word
from scbproj.formats.decoding import CODE_PAGES
from scbproj.importing.hints import COLUMN_KINDS, EVERY, HintName
from scbproj.model.history import MEASURES
from scbproj.problems import Problem

Choice = tuple[str, Word | Text]
"""An answer, and its label."""

CHOICES: dict[HintName, Sequence[Choice]] = {
    "measure": [(name, Word(f"measure.{name}")) for name in MEASURES],
    "age_basis": [(name, Word(f"measure.{name}")) for name in ("year_end", "event")],
    "column": [(kind, Word(f"import.column_{kind}")) for kind in COLUMN_KINDS],
    "reference_date": [
        ("12-31", Word("import.on_31_december")),
        ("01-01", Word("import.on_1_january")),
        ("07-01", Word("import.on_1_july")),
    ],
    "encoding": [(name, Text(name, name)) for name in ("utf-8", *CODE_PAGES)],
    "repeats": [("add", Word("import.add_repeats"))],
    "totals": [("ignore", Word("import.ignore_totals"))],
    "sub_areas": [("deso", Word("import.deso")), ("regso", Word("import.regso"))],
    "scale": [
        ("1", Word("import.in_ones")),
        ("1000", Word("import.in_thousands")),
        ("1000000", Word("import.in_millions")),
        ("0.001", Word("import.per_thousand")),
    ],
}


@dataclass(frozen=True)
class Question:
    """`hints_from` takes the answer as `(hint, name, answer)`."""

    hint: HintName
    name: str
    """The file, sheet, column or variable that it is about."""
    choices: Sequence[Choice]

    @property
    def prompt(self) -> Word:
        return Word(f"import.ask_{self.hint}", {"name": self.name})

    @property
    def kind(self) -> Literal["one", "several", "text"]:
        """One of the choices, several of them, or any text, which the choices only suggest."""
        if self.hint in ("region", "encoding") or not self.choices:
            return "text"
        return "several" if self.hint == "only" else "one"


def asking(
    hint: HintName, name: str, labels: Sequence[str] = (), *, can_sum: bool = False
) -> dict[str, object]:
    """The values that give a problem its question, and its `{advice}` on which flag to use."""
    choices = [*CHOICES.get(hint, ()), *((label, Text(label, label)) for label in labels)]
    if can_sum:
        choices.append((EVERY, Word("import.sum_of_all")))
    advice = f"import.use_{hint}_or_sum" if can_sum else f"import.use_{hint}"
    return {
        "question": Question(hint, name, tuple(choices)),
        "advice": Word(advice, {"name": name, "first": labels[0] if labels else "…"}),
    }


def asking_quarter_day(name: str) -> dict[str, object]:
    """A quarter's count is on its first day or its last, so 1 July is no answer."""
    choices = [choice for choice in CHOICES["reference_date"] if choice[0] != "07-01"]
    return {
        "question": Question("reference_date", name, tuple(choices)),
        "advice": Word("import.use_quarter_day", {"name": name}),
    }


def question_of(problem: Problem) -> Question | None:
    """An error's question must be answered. A warning's may be, to change what was assumed."""
    question = problem.values.get("question")
    return question if isinstance(question, Question) else None


def without_flags(problem: Problem) -> Problem:
    """The problem for a form, which asks the question in place of naming a flag."""
    return Problem(problem.severity, problem.code, problem.place, {**problem.values, "advice": ""})
