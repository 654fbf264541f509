"""What a teacher is told after a change that may move marks."""

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from assignments.regrading import Plan


def report_saved(request: HttpRequest, changed_penalties: int) -> None:
    text = _("Saved. Submissions whose mark has changed: %(count)s.") if changed_penalties else _("Saved.")
    messages.success(request, text % {"count": changed_penalties})


def report_regraded(request: HttpRequest, plan: Plan) -> None:
    text = _("Saved. Students whose mark has changed: %(count)s.") if plan.moves else _("Saved.")
    messages.success(request, text % {"count": len(plan.moves)})
