"""The site's own key pair, made when it is first needed."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from pylti1p3.dynamic_registration import generate_key_pair
from pylti1p3.registration import Registration

from assignments.lms.models import Platform, SiteKey


def site_key() -> SiteKey:
    if key := SiteKey.objects.order_by("pk").last():
        return key
    private, public = generate_key_pair(2048)
    return SiteKey.objects.get_or_create(pk=1, defaults={"private_pem": private, "public_pem": public})[0]


def published_keys() -> QuerySet[SiteKey]:
    return SiteKey.objects.exclude(published_until__lte=timezone.now()).order_by("-pk")


def replace_key(overlap: timedelta) -> None:
    """Signs with a new key from now on. Platforms can check what earlier ones signed for `overlap` at most."""
    private, public = generate_key_pair(2048)
    with transaction.atomic():
        last, until = site_key(), timezone.now() + overlap
        SiteKey.objects.exclude(published_until__lte=until).update(private_pem="", published_until=until)
        SiteKey.objects.create(pk=last.pk + 1, private_pem=private, public_pem=public)  # the first used no sequence


def registration_with(platform: Platform) -> Registration:
    """What the library needs to sign a message for the platform."""
    key = site_key()
    return (
        Registration()
        .set_issuer(platform.issuer)
        .set_client_id(platform.client_id)
        .set_auth_token_url(platform.token_url)
        .set_auth_audience(platform.token_audience)
        .set_tool_private_key(key.private_pem)
        .set_tool_public_key(key.public_pem)
    )
