"""A quiz question as plain texts, on its way from a file or a form into a quiz."""

from dataclasses import dataclass, field
from typing import NamedTuple, Self

from django.utils.translation import get_language

from assignments.problems.problem import MAX_OPTIONS, QuizQuestion, Translated
from calculators.core.refusal import Refusal

MAX_QUESTIONS = 100
MAX_TEXT = 2000


def one_line(text: str) -> str:
    return " ".join(text.split())


def in_this_language(text: str) -> Translated:
    return Translated(**{(get_language() or "en")[:2]: text})


class PlainQuestion(NamedTuple):
    text: str
    right: str
    wrong: tuple[str, ...]
    explanation: str = ""

    @classmethod
    def of(cls, question: QuizQuestion) -> Self:
        text, right, explanation = (one_line(str(x)) for x in (question.text, question.right, question.explanation))
        return cls(text, right, tuple(one_line(str(option)) for option in question.wrong), explanation)

    def checked(self) -> QuizQuestion:
        options = (self.right, *self.wrong)
        if not self.text:
            raise Refusal("The question has no text.", field="text")
        if not all(options):
            raise Refusal("An option is empty.", field="right")
        if not 2 <= len(options) <= MAX_OPTIONS:
            raise Refusal("A question needs 1 to %(most)s wrong options.", field="wrong", most=MAX_OPTIONS - 1)
        if len(set(options)) < len(options):
            raise Refusal("Two options are the same.", field="wrong")
        if max(map(len, (self.text, self.explanation, *options))) > MAX_TEXT:
            raise Refusal("A text of the question is longer than %(most)s characters.", field="text", most=MAX_TEXT)
        return QuizQuestion(
            text=in_this_language(self.text),
            right=in_this_language(self.right),
            wrong=tuple(map(in_this_language, self.wrong)),
            explanation=in_this_language(self.explanation),
        )


class Skipped(NamedTuple):
    line: int
    text: str  # by which its author will know it
    reason: Refusal


@dataclass
class Imported:
    questions: list[QuizQuestion] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
