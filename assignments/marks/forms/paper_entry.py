from datetime import datetime

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from assignments.forms.fields import MomentField
from assignments.models import Assignment, Item, Student
from assignments.models.roll import students_of


class PaperChoiceForm(forms.Form):
    student = forms.TypedChoiceField(label=_("Student"), coerce=int)
    item = forms.TypedChoiceField(label=_("Problem"), coerce=int)

    def __init__(self, assignment: Assignment, data: QueryDict) -> None:
        super().__init__(data if "item" in data else None, initial=data.dict())
        self.students = [each for each in students_of(assignment.group, with_accounts=False) if not each.is_removed]
        self.problems = list(assignment.items.all())
        titles = [(item.pk, f"{item.position}. {item.problem.title}") for item in self.problems]
        self.fields["student"].choices = [(each.pk, str(each)) for each in self.students]  # type: ignore[attr-defined]
        self.fields["item"].choices = titles  # type: ignore[attr-defined]

    def chosen(self) -> tuple[Student, Item]:
        student = next(each for each in self.students if each.pk == self.cleaned_data["student"])
        return student, next(each for each in self.problems if each.pk == self.cleaned_data["item"])

    def following(self) -> tuple[Student, Item] | None:
        """The student's next problem, or the next student's first."""
        student, item = self.chosen()
        answered = [each for each in self.problems if each.problem.answers or each == item]
        if item != answered[-1]:
            return student, answered[answered.index(item) + 1]
        if student != self.students[-1]:
            return self.students[self.students.index(student) + 1], answered[0]
        return None


class LatenessForm(forms.Form):
    """Of a paper. Validate and render it with the group's time zone active."""

    is_late = forms.BooleanField(label=_("Handed in late"), required=False)
    handed_in_at = MomentField(
        label=_("Handed in at"),
        help_text=_("An extension until this time lifts the penalty. Leave empty for the present time."),
        required=False,
    )

    def __init__(self, due_at: datetime, data: QueryDict | None) -> None:
        super().__init__(data)
        self.due_at = due_at

    def clean_handed_in_at(self) -> datetime | None:
        time: datetime | None = self.cleaned_data["handed_in_at"] if self.cleaned_data["is_late"] else None
        if time and time <= self.due_at:
            raise forms.ValidationError(_("This is before the student’s due time, so the paper is not late."))
        return time
