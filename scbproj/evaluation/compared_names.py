"""What two compared projections are called."""

from pathlib import Path
from typing import NamedTuple

from scbproj.catalogue import Language, Word, say
from scbproj.evaluation.comparison import Comparison
from scbproj.features.scenarios.scenario_rows import label
from scbproj.model.results import Results


class Names(NamedTuple):
    a: str
    b: str
    language: Language

    @classmethod
    def of(cls, compared: Comparison, language: Language) -> "Names":
        """By the first thing that tells them apart: scenario, first year, title or file."""

        def candidates(own: Results, other: Results) -> list[Word | str]:
            years = own.outcome.years if own.given.first_year != other.given.first_year else None
            return [
                label(own.scenario),
                Word("compared.round", {"years": years}) if years else "",
                own.given.title,
                file_name(own, other),
            ]

        pairs = zip(
            candidates(compared.a, compared.b), candidates(compared.b, compared.a), strict=True
        )
        for pair in pairs:
            a, b = (name if isinstance(name, str) else name[language] for name in pair)
            if a and b and a != b:
                return cls(a, b, language)
        return cls(say("compared.first", language), say("compared.second", language), language)

    @property
    def both(self) -> tuple[str, str]:
        return self.a, self.b

    def say(self, key: str, /, **values: object) -> str:
        return say(f"compared.{key}", self.language, first=self.a, second=self.b, **values)

    def in_note(self, note: Word) -> str:
        """One of the comparison's own notes, which know the two as A and B."""
        named: dict[object, str] = {"A": self.a, "B": self.b}
        values = {name: named.get(value, value) for name, value in note.values.items()}
        return self.say(note.key.removeprefix("comparison."), **values)


def file_name(results: Results, other: Results) -> str:
    """The workbook's name, after its folder's if that is what tells the two apart."""
    own, others = results.given.provenance, other.given.provenance
    if own is None:
        return ""
    namesakes = others and own.path != others.path and own.path.name == others.path.name
    return str(Path(own.path.parent.name if namesakes else "", own.path.name))
