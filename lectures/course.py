"""The lectures, the glossary and the questions for the oral defence, read from `texts`."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from assignments.problems.problem import Translated
from calculators.search import matches
from lectures import markdown

TEXTS = Path(__file__).parent / "texts"


class Lecture(BaseModel):
    number: int
    calculators: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()
    quizzes: tuple[str, ...] = ()

    @property
    def page(self) -> markdown.Page:
        return markdown.page(TEXTS, f"{self.number:02}")


class Term(BaseModel):
    name: Translated
    definition: Translated
    symbol: Translated = Translated()
    lecture: int

    def is_named(self, query: str) -> bool:
        """In any of the languages, or by its symbol as one would type it."""
        symbols = [_typed(symbol) for symbol in self.symbol.to_json().values()]
        return matches(query, [*self.name.to_json().values(), *symbols])


class DefenceQuestion(BaseModel):
    question: Translated
    answer: Translated  # Markdown
    problems: tuple[str, ...]
    lecture: int


@cache
def lectures() -> dict[int, Lecture]:
    return {row["number"]: Lecture(**row) for row in _rows("lectures")}


@cache
def terms() -> list[Term]:
    return [Term(**row) for row in _rows("glossary")]


@cache
def defence_questions() -> list[DefenceQuestion]:
    return [DefenceQuestion(**row) for row in _rows("defence")]


def find_terms(query: str) -> list[Term]:
    """In alphabetical order, but those that only mention the query in their definition come last."""
    found = [term for term in terms() if term.is_named(query) or matches(query, [term.definition])]
    return sorted(found, key=lambda term: (not term.is_named(query), _alphabetical(str(term.name))))


def _rows(name: str) -> list[dict[str, Any]]:
    return tomllib.loads((TEXTS / f"{name}.toml").read_text(encoding="utf-8"))[name]


def _typed(symbol: str) -> str:
    for command, sign in {r"\text": "", r"\lambda": "λ", r"\omega": "ω", r"\gamma": "γ", r"\mu": "μ"}.items():
        symbol = symbol.replace(command, sign)
    return symbol.translate(str.maketrans("", "", "_{}"))


def _alphabetical(name: str) -> str:
    """Unicode puts ё and the Ukrainian letters after я."""
    return name.casefold().translate(str.maketrans({"ё": "е", "ґ": "гя", "є": "ея", "і": "ия", "ї": "ияя"}))
