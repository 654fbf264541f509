from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from assignments.models import Group
from assignments.models.roll import students_of


class LogFilterForm(forms.Form):
    assignment = forms.TypedChoiceField(label=_("Assignment"), coerce=int, required=False)
    student = forms.TypedChoiceField(label=_("Student"), coerce=int, required=False)

    def __init__(self, group: Group, data: QueryDict) -> None:
        super().__init__(data)
        any_, titles = ("", _("All")), group.assignments.values_list("pk", "title")
        self.fields["assignment"].choices = [any_, *titles]  # type: ignore[attr-defined]
        students = [(each.pk, str(each)) for each in students_of(group, with_accounts=False)]
        self.fields["student"].choices = [any_, *students]  # type: ignore[attr-defined]
