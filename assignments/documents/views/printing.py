"""A teacher orders a whole-group document, watches it being built, and fetches it."""

from collections.abc import Callable
from functools import partial
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.access import signed_in_teacher
from assignments import runs
from assignments.access import taught_assignment, taught_group
from assignments.documents.copies import apart_from_their_codes
from assignments.models import Assignment, Group
from calculators.render import paper
from calculators.tabular.spreadsheets import download
from jobs import lifecycle, progress
from jobs.kinds import Declined
from jobs.models import Run
from jobs.owners import Owner

EARLIER_SHOWN = 10


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def print_assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = taught_assignment(request, assignment_id)
    book = request.POST.get("book", "")
    if book in list(runs.Book):
        return _order(request, partial(runs.start_book, assignment, runs.Book(book)), request.path)
    own = lifecycle.past_runs(Owner.of(request), runs.PRINTING).defer("result")
    by_code = runs.has_variants_by_code(assignment)
    context = {
        "assignment": assignment,
        "group": assignment.group,
        "has_variants_by_code": by_code,
        "apart": apart_from_their_codes(assignment) if by_code else [],
        "earlier": [run for run in own if run.spec.get("assignment") == assignment.pk][:EARLIER_SHOWN],
    }
    return render(request, "assignments/documents/printing.html", context)


@login_required
@require_POST
def print_mark_sheet(request: HttpRequest, group_id: int) -> HttpResponse:
    group = taught_group(request, group_id, assistant=True)
    return _order(request, partial(runs.start_mark_sheet, group), reverse("mark_sheet", args=[group_id]))


@login_required
@require_safe
@never_cache
def group_document(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run, group = _own_run(request, run_id)
    context = {
        "run": run,
        "group": group,
        "assignment": Assignment.objects.filter(pk=run.spec.get("assignment", 0)).first(),
        "kept_days": lifecycle.KEPT_BRIEFLY_FOR.days,
        "cancel_url": reverse("cancel_group_document", args=[run.pk]),
        "ended_template": "assignments/documents/parts/document_ended.html",
    }
    if "HX-Request" in request.headers:
        return progress.poll(request, context)
    return render(request, "assignments/documents/group_document.html", context)


@login_required
@require_POST
def cancel_group_document(request: HttpRequest, run_id: UUID) -> HttpResponse:
    lifecycle.cancel(_own_run(request, run_id)[0])
    return redirect("group_document", run_id)


@login_required
@require_safe
@never_cache
def group_document_file(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run, _group = _own_run(request, run_id)
    file = lifecycle.file_of(run)
    if file is None:
        return redirect("group_document", run_id)
    return download(file.name, file.content, file.content_type)


def _order(request: HttpRequest, start: Callable[[str, Owner], Run], back: str) -> HttpResponse:
    kind = request.POST.get("format", "pdf")
    if kind not in paper.CONTENT_TYPES:
        raise Http404
    try:
        return redirect("group_document", start(kind, Owner.of(request)).pk)
    except Declined as declined:
        messages.error(request, str(declined))
        return redirect(back)


def _own_run(request: HttpRequest, run_id: UUID) -> tuple[Run, Group]:
    """For whoever ordered it, and only while they still hold their post in the group."""
    signed_in_teacher(request)
    run = lifecycle.find(run_id, Owner.of(request), runs.PRINTING)
    if run is None:
        raise Http404
    return run, taught_group(request, run.spec["group"], assistant=run.spec["document"] == runs.MARK_SHEET)
