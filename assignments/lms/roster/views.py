from hashlib import sha256
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import signed_in
from assignments.access import taught_group
from assignments.lms.calls import CallFailed, Failure
from assignments.lms.roster import importing
from assignments.lms.roster.reading import learners_of

TEMPLATE = "assignments/lms/roster/roster.html"


@login_required
def course_roster(request: HttpRequest, group_id: int) -> HttpResponse:
    group = taught_group(request, group_id)
    courses = list(group.courses.exclude(memberships_url="").select_related("platform").order_by("pk"))
    context: dict[str, Any] = {"group": group, "courses": courses}
    try:
        learners = [member for course in courses for member in learners_of(course)]
    except CallFailed as failed:
        return render(request, TEMPLATE, context | {"failed": failed, "advice": _advice(failed)})
    plan = importing.plan(group, courses, learners)
    changes = sorted((line.member.subject, line.member.name, line.member.code, line.fate) for line in plan.changes)
    shown = sha256(repr(changes).encode()).hexdigest()
    if request.method == "POST" and (request.POST.get("shown") == shown or not changes):  # only what was seen
        counts = importing.apply(plan, group, signed_in(request))
        messages.success(request, _("Students added: %(added)s. Updated: %(updated)s.") % counts)
        if sum(counts.values()) < len(changes):
            messages.warning(request, _("A long list is imported in parts. Import it again to add the rest."))
            return redirect("lms_roster", group.pk)
        return redirect("group", group.pk)
    return render(request, TEMPLATE, context | {"plan": plan, "shown": shown, "is_stale": request.method == "POST"})


def _advice(failed: CallFailed) -> str:
    if failed.failure is Failure.FOREIGN:
        return _("The course gave an address that is not the registered platform’s. Tell this site’s administrator.")
    if failed.failure is Failure.TOKEN_ADDRESS:
        return _("The platform gives no access token at its registered address. Tell this site’s administrator.")
    if failed.failure is Failure.NO_TOKEN or failed.status in (401, 403):
        return _("The platform does not let this site read the list. Ask its administrator to turn on that service.")
    return _("The platform did not give the whole list, so nothing has changed. Try again later.")
