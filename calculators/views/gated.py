"""Turning away those whom the gate does not let through."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from calculators.gate import permit_of
from calculators.inputs.records import WHOLE

View = Callable[..., HttpResponse]


def gated_page(view: View) -> View:
    """A view that shows working must still ask for `gives_working`."""

    @wraps(view)
    def gated(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        permit = permit_of(request)
        if permit.gives_results:
            return view(request, *args, **kwargs)
        if "HX-Request" in request.headers:
            return HttpResponseClientRefresh()
        if permit.needs_sign_in:
            return redirect_to_login(request.get_full_path())
        return render(request, "calculators/closed.html", {"permit": permit}, status=403)

    return gated


def gated_api(view: View) -> View:
    @wraps(view)
    def gated(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if _borrows_session(request):
            return JsonResponse({"errors": {WHOLE: [_("A page of another site cannot use your session.")]}}, status=403)
        permit = permit_of(request)
        if permit.gives_results:
            return view(request, *args, **kwargs)
        return JsonResponse({"errors": {WHOLE: [permit.reason]}}, status=403)

    return gated


def _borrows_session(request: HttpRequest) -> bool:
    """Stands in for a CSRF token. SameSite is not enough: another port or a sibling host gets the cookie too."""
    origin = request.headers.get("Origin")
    if origin is None or settings.SESSION_COOKIE_NAME not in request.COOKIES:
        return False
    return origin not in (f"{request.scheme}://{request.get_host()}", *settings.CSRF_TRUSTED_ORIGINS)
