from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from assignments.models import Group


class TargetForm(forms.Form):
    group = forms.ModelChoiceField(Group.objects.none(), label=_("To the group"))

    def __init__(self, groups: QuerySet[Group], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.groups = groups.filter(is_archived=False)
        self.fields["group"].queryset = self.groups  # type: ignore[attr-defined]


class CopyForm(TargetForm):
    opens_on = forms.DateField(
        label=_("Opening day"),
        help_text=_("The other dates move by as many days. The times of day stay."),
        widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"),
        validators=[MinValueValidator(date(2000, 1, 1)), MaxValueValidator(date(2100, 1, 1))],
    )
