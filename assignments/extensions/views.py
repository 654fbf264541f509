"""The teacher's pages for one student's exceptions."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import signed_in
from assignments.access import locked_if_posted, taught_assignment, taught_work
from assignments.extensions import personal_terms
from assignments.extensions.forms import PersonalTermsForm
from assignments.marks.views.plans import confirmed_in, report_saved
from assignments.models import Stage, Work
from assignments.models.roles import is_assistant
from assignments.models.roll import students_of
from assignments.terms.in_force import GroupTerms, terms_of
from calculators.core.refusal import Refusal
from calculators.wording import explain


@login_required
@require_safe
def exceptions(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = taught_assignment(request, assignment_id, assistant=True)
    everyone = GroupTerms(assignment)
    students = students_of(assignment.group, with_accounts=False)
    rows = [(student, everyone.of(student.pk)) for student in students if not student.is_removed]
    context = {"assignment": assignment, "group": assignment.group, "terms": everyone.common, "rows": rows}
    context["may_edit"] = not is_assistant(signed_in(request), assignment.group)
    return render(request, "assignments/extensions/exceptions.html", context)


@login_required
def student_terms(request: HttpRequest, assignment_id: int, student_id: int) -> HttpResponse:
    assignment = taught_assignment(request, assignment_id)
    student = get_object_or_404(assignment.group.students, pk=student_id)
    with timezone.override(assignment.group.zone), locked_if_posted(request, assignment.group_id, assignment, student):
        terms = terms_of(assignment, student)
        form = PersonalTermsForm(terms, request.POST if request.method == "POST" else None)
        plan = None
        if form.is_valid():
            try:
                actor, confirmed = signed_in(request), confirmed_in(request)
                plan = personal_terms.grant(assignment, student, form.changes(), actor, confirmed)
            except Refusal as refusal:
                form.add_error(None, explain(refusal))
        if plan and plan.is_applied:
            report_saved(request, plan)
            return redirect("student_terms", assignment_id, student_id)
        works = Work.objects.filter(item__assignment=assignment)
        context = {
            "assignment": assignment,
            "group": assignment.group,
            "student": student,
            "terms": terms,
            "form": form,
            "plan": plan,
            "works": works.filter(student=student).select_related("item").order_by("item__position"),
            "are_keys_out": works.filter(solution_seen_at__isnull=False).exists(),
            "spent": [work.item for work in personal_terms.spent_by_timer(assignment, student)],
        }
        return render(request, "assignments/extensions/student_terms.html", context)


@login_required
@require_POST
def replace_variant(request: HttpRequest, work_id: int) -> HttpResponse:
    work = taught_work(request, work_id)
    assignment = work.item.assignment
    try:
        fresh = personal_terms.replace_variant(work, request.POST.get("code", "").strip(), signed_in(request))
    except Refusal as refusal:
        messages.error(request, explain(refusal))
    else:
        text = _("The student now has variant %(label)s, with all attempts unused.")
        messages.success(request, text % {"label": fresh.variant.label})
        if terms_of(assignment, work.student).stage in (Stage.CLOSED, Stage.SOLVED):
            messages.warning(request, _("The student’s time is over. Extend it now, so that they can answer."))
    return redirect("student_terms", assignment.pk, work.student_id)
