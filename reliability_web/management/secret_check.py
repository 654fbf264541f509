"""Every process on one database must have the same variant secret, or a student's numbers would depend on luck."""

import logging
import socket

from django.conf import settings
from django.utils.crypto import salted_hmac

from reliability_web.models import SecretFingerprint

NAME = "variant_secret"

logger = logging.getLogger(__name__)


def check_secret() -> None:
    """The first process to ask leaves its secret's fingerprint for the rest.

    A warning will do: issued variants are stored, so no mark is at stake, while a site that is down loses submissions.
    """
    SecretFingerprint.objects.get_or_create(name=NAME, defaults=_own())
    if message := mismatch():
        logger.warning("%s", message)


def mismatch() -> str:
    other = SecretFingerprint.objects.filter(name=NAME).exclude(digest=_own()["digest"]).first()
    if other is None:
        return ""
    return (
        f"{settings.DATA_DIR / NAME} does not go with this database, and draws other variants.\n"
        f"Copy variant_secret and secret_key here from {other.place}.\n"
        'If they are lost, or the ones here are right, run the "adopt_secret" command.'
    )


def adopt_secret() -> None:
    SecretFingerprint.objects.update_or_create(name=NAME, defaults=_own())


def _own() -> dict[str, str]:
    place = f"{settings.DATA_DIR} on {socket.gethostname()}"
    return {
        "digest": salted_hmac("fingerprint", NAME, secret=settings.VARIANT_SECRET, algorithm="sha256").hexdigest(),
        "place": place.encode(errors="replace").decode(),  # a path need not be valid Unicode
    }
