"""Changing a problem's tolerances or its key, with a look at whose marks would move."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from accounts.access import signed_in
from accounts.models import User
from assignments.access import taught_item
from assignments.marks import regrading
from assignments.marks.forms.regrading import ModelKeyForm, QuizKeyForm, TolerancesForm
from assignments.marks.mark_changes import Plan
from assignments.marks.views.plans import confirmed_in, report_saved
from assignments.models import Item
from assignments.submissions.item_variants import SAMPLE_CODE, one_of_each_version, unissued_variant
from problems.marking.questions import questions_of_all


@login_required
@never_cache
def tolerances(request: HttpRequest, item_id: int) -> HttpResponse:
    item = taught_item(request, item_id)
    standard = questions_of_all([unissued_variant(item, SAMPLE_CODE), *one_of_each_version(item.works.all())])
    form = TolerancesForm(item, standard, request.POST if request.method == "POST" else None)
    return _regrade(request, item, form, regrading.change_tolerances, "assignments/marks/tolerances.html")


@login_required
@never_cache
def quiz_key(request: HttpRequest, item_id: int) -> HttpResponse:
    item = taught_item(request, item_id)
    form = QuizKeyForm(item, request.POST or None)
    if not form.fields:
        return redirect("tolerances", item_id)
    return _regrade(request, item, form, regrading.change_key, "assignments/marks/quiz_key.html")


@login_required
@never_cache
def model_key(request: HttpRequest, item_id: int) -> HttpResponse:
    item = taught_item(request, item_id)
    form = ModelKeyForm(item, request.POST or None)
    if not form.fields:
        return redirect("tolerances", item_id)
    return _regrade(request, item, form, regrading.change_model_keys, "assignments/marks/model_key.html")


def _regrade(
    request: HttpRequest,
    item: Item,
    form: TolerancesForm | QuizKeyForm | ModelKeyForm,
    change: Callable[[Item, Any, User, str], Plan],
    template: str,
) -> HttpResponse:
    """The form, then whose marks its `wanted` would move, then the change itself."""
    assignment = item.assignment
    context: dict[str, Any] = {"item": item, "assignment": assignment, "group": assignment.group, "form": form}
    if form.is_valid():
        plan = change(item, form.wanted, signed_in(request), confirmed_in(request))
        if plan.is_applied:
            report_saved(request, plan)
            return redirect("assignment", item.assignment_id)
        context["plan"] = plan
    return render(request, template, context)
