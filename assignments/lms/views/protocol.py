"""The addresses that a platform knows."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_safe
from pylti1p3.registration import Registration

from accounts.guessing import guarded_link
from assignments.lms import launches, registering
from assignments.lms.keys import published_keys
from assignments.lms.views.entering import Visit
from assignments.lms.views.pages import browser_mark, is_framed, keeps_opener, page, refused, site_address
from calculators.core.refusal import Refusal


@require_safe
def keys(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"keys": [Registration.get_jwk(key.public_pem) for key in published_keys()]})


@require_safe
@never_cache
@keeps_opener
@guarded_link
def register(request: HttpRequest, token: str) -> HttpResponse:
    link = registering.find_link(token)
    if link is None:
        dead = Refusal("This address has been used or has expired. The command “lms invite” prints a new one.")
        return refused(request, dead, status=404)
    try:
        if not (configuration := request.GET.get("openid_configuration")):
            raise Refusal("Paste this address into the platform, where it asks for the address of a new LTI tool.")
        registering.register(link, configuration, request.GET.get("registration_token", ""), site_address(request))
    except Refusal as refusal:
        return refused(request, refusal, [link.origin])
    return page(request, "registered", [link.origin], origin=link.origin)


@csrf_exempt
@require_http_methods(["GET", "POST"])
@never_cache
@keeps_opener
def login(request: HttpRequest) -> HttpResponse:
    query, launch_url = (request.POST or request.GET).dict(), site_address(request) + reverse("lti_launch")
    try:
        address, state = launches.begin(query, launch_url, is_framed=is_framed(request))
    except Refusal as refusal:
        return refused(request, refusal)
    response = HttpResponseRedirect(address)
    if not state.is_framed:
        response.set_cookie(
            *browser_mark(state.nonce),
            max_age=launches.TICKET_LIFE,
            path=reverse("lti_enter"),
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Lax",
        )
    return response


@csrf_exempt
@require_http_methods(["GET", "POST"])
@never_cache
@keeps_opener
@sensitive_post_parameters()
def launch(request: HttpRequest) -> HttpResponse:
    """A browser sends no cookie with a post from another site, but does with the redirect that follows.

    In a frame it may send none at all. There the ticket goes into a page that only the platform may frame.
    """
    try:
        accepted, ticket = launches.accept(request.POST.dict())
        if accepted.is_framed != is_framed(request):
            raise launches.spent()
    except Refusal as refusal:
        return refused(request, refusal)
    if accepted.is_framed:
        return Visit(request, accepted, ticket).answer()
    return HttpResponseRedirect(f"{reverse('lti_enter')}?ticket={ticket}")
