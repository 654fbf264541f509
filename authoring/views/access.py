from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import signed_in_teacher
from authoring.models import OwnProblem


def owned_problem(request: HttpRequest, own_id: int) -> OwnProblem:
    return get_object_or_404(OwnProblem, pk=own_id, owner=signed_in_teacher(request))
