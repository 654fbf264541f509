from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from assignments import bank, own_problems
from assignments.forms.fields import MomentField, NumberField, PercentField
from assignments.grading.questions import Question
from assignments.models import Assignment, Item
from assignments.problems.problem import Problem

DEFAULT_POINTS = Decimal(10)


@dataclass(frozen=True)
class ProblemRow:
    problem: Problem
    set_title: str
    is_ticked: bool
    points: forms.BoundField


class AssignmentForm(forms.ModelForm):
    """Validate and render it with the group's time zone active."""

    use_required_attribute = False  # the browser would insist on the points of a problem that has been unticked

    problems = forms.MultipleChoiceField(error_messages={"required": _("Tick at least one problem.")})
    opens_at = MomentField(label=_("Opens"))
    due_at = MomentField(label=_("Due"))
    attempt_limit = forms.IntegerField(
        label=_("Attempts at each problem"),
        help_text=_("The best one counts. Leave empty for no limit."),
        required=False,
        min_value=1,
        max_value=1000,
        widget=forms.NumberInput({"class": "short"}),
    )
    solutions = forms.ChoiceField(
        label=_("Students see keys and solutions"),
        choices=[("due", _("At the due time")), ("later", _("At a later time")), ("never", _("Never"))],
        widget=forms.RadioSelect,
    )
    solutions_at = MomentField(label=_("Solutions appear"), required=False)
    is_drawn = forms.TypedChoiceField(
        label=_("Variants"),
        choices=[("False", _("From the course’s tables, by student code")), ("True", _("Drawn anew for each student"))],
        help_text=_("Drawn numbers cannot be copied from a classmate. A problem already opened keeps its numbers."),
        coerce=lambda text: text == "True",
        empty_value=False,  # type: ignore[arg-type]
        required=False,
        widget=forms.RadioSelect,
    )
    carried_credit = PercentField(
        label=_("Credit for a carried answer, in percent"),
        help_text=_("Such an answer follows rightly from the student’s own earlier slip. At 100, a slip costs once."),
    )

    class Meta:
        model = Assignment
        fields = ["title", "opens_at", "due_at", "attempt_limit", "solutions_at", "is_drawn", "carried_credit"]
        labels = {"title": _("Title")}

    def __init__(
        self,
        assignment: Assignment,
        data: QueryDict | None,
        ready: bank.ProblemSet | None = None,
        teacher: User | None = None,
    ) -> None:
        """`ready` is a set to start from."""
        super().__init__(data, instance=assignment)
        items = list(assignment.items.all()) if assignment.pk else []
        points = {item.problem.id: item.points for item in items}
        self.offered = (
            own_problems.offered_to(teacher) | bank.problems() | {item.problem.id: item.problem for item in items}
        )
        self.fields["problems"].choices = [(id_, id_) for id_ in self.offered]  # type: ignore[attr-defined]
        self.initial["problems"] = list(ready.problem_ids if ready else points)
        if ready:
            self.initial["title"] = ready.title
        timings = {None: "never", assignment.due_at: "due"}
        self.initial["solutions"] = timings.get(assignment.solutions_at, "later")
        ticked = self["problems"].value() or []
        for id_ in self.offered:
            initial = points.get(id_, DEFAULT_POINTS)
            field = NumberField(most=1000, places=2, initial=initial, required=id_ in ticked)
            self.fields[f"points_{id_}"] = field

    def problem_rows(self) -> list[ProblemRow]:
        ticked = self["problems"].value() or []
        titles = {id_: ready.title for ready in bank.sets() for id_ in ready.problem_ids}
        return [
            ProblemRow(problem, titles.get(id_, str(_("Own problems"))), id_ in ticked, self[f"points_{id_}"])
            for id_, problem in self.offered.items()
        ]

    def chosen_problems(self) -> list[tuple[Problem, Decimal]]:
        rows = self.problem_rows()
        return [(row.problem, self.cleaned_data[row.points.name]) for row in rows if row.is_ticked]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        opens_at, due_at, timing = data.get("opens_at"), data.get("due_at"), data.get("solutions")
        if opens_at and due_at and due_at <= opens_at:
            self.add_error("due_at", _("The due time must come after the opening time."))
        if timing != "later":
            self.errors.pop("solutions_at", None)  # the field is hidden
            data["solutions_at"] = due_at if timing == "due" else None
        elif due_at and "solutions_at" in data and not (data["solutions_at"] and data["solutions_at"] >= due_at):
            self.add_error("solutions_at", _("Give a time that is not before the due time."))
        return data


class TolerancesForm(forms.Form):
    def __init__(self, item: Item, standard: Iterable[Question], data: QueryDict | None) -> None:
        """`standard` are the item's questions as they would be with no tolerance changed."""
        super().__init__(data, initial=item.tolerances)
        self.questions = [question for question in standard if not question.options]
        for question in self.questions:
            self.fields[question.name] = PercentField(label=question.label, required=False)

    def rows(self) -> list[tuple[Question, forms.BoundField]]:
        return [(question, self[question.name]) for question in self.questions]

    def tolerances(self) -> dict[str, float]:
        return {name: share for name, share in self.cleaned_data.items() if share is not None}
