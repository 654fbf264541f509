"""A problem is data: a calculator, a statement, where its numbers come from, and the steps to ask for.

Assignments store these models as JSON. So a field may be added, with a default, but never renamed or redefined.
"""

from typing import Any, Literal, Self

from django.utils.translation import get_language
from pydantic import BaseModel, ConfigDict, Field

from assignments.problems.codes import CodeRule


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return cls.model_validate(data)


class Translated(Stored):
    en: str = ""
    ru: str = ""
    uk: str = ""

    def __str__(self) -> str:
        return getattr(self, (get_language() or "en")[:2], "") or self.en or self.ru or self.uk

    def __bool__(self) -> bool:
        return bool(str(self))


class VariantTable(Stored):
    rule: CodeRule
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...] = Field(min_length=1)

    def values(self, code: str) -> dict[str, str]:
        return dict(zip(self.columns, self.rows[self.rule.row(code, len(self.rows))], strict=True))


class Case(Stored):
    """One run of the calculator. A problem that compares systems has several."""

    label: Translated = Translated()
    input: dict[str, Any] = {}  # laid over the problem's own


class Answer(Stored):
    name: str
    step: str = ""  # if it differs from the name
    cases: tuple[int, ...] = (0,)  # several make the answer a list
    cells: tuple[int, ...] | None = None  # of a step that is a list; all by default
    label: Translated = Translated()  # in place of the step's own
    hint: Translated = Translated()
    tolerance: float | None = Field(None, gt=0, lt=1)  # relative
    weight: float = Field(1, gt=0)


class Task(Stored):
    """All of a problem but its numbers. `<name>` in the statement and the inputs stands for a variant's value."""

    format: Literal[1] = 1
    id: str
    name: Translated
    statement: Translated
    calculator: str
    input: dict[str, Any] = {}
    cases: tuple[Case, ...] = (Case(),)
    show: tuple[str, ...] = ()  # the inputs to tabulate under the statement
    diagram: bool = True  # whether the statement shows the calculator's drawing
    answers: tuple[Answer, ...] = Field(min_length=1)

    @property
    def title(self) -> str:
        return str(self.name)


class Problem(Task):
    tables: tuple[VariantTable, ...] = ()

    def task(self) -> Task:
        return Task(**{name: getattr(self, name) for name in Task.model_fields})
