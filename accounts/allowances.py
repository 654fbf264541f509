"""Leaky buckets in the database, shared by the web processes. Each use moves on the time when its bucket is clear."""

import math
from collections.abc import Mapping
from time import time

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.db.models.functions import Greatest
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from accounts.models import Tally
from jobs.owners import network_of

WINDOW = 600.0  # a full bucket drains in so many seconds


def address_of(request: HttpRequest) -> str:
    return network_of(request.META.get("REMOTE_ADDR", ""))


def lockout_address(request: HttpRequest) -> str:
    """For django-axes, whose column on PostgreSQL takes no network: an IPv6 one goes by its first address."""
    return address_of(request).partition("/")[0]


def browser_of(request: HttpRequest) -> str:
    """Tells apart the browsers at one address by a cookie that every page sets. Empty for a script."""
    return request.COOKIES.get(settings.CSRF_COOKIE_NAME, "")


def bucket(*parts: object) -> str:
    """Hashed, so that no address or part of a code is stored."""
    return salted_hmac("allowance", ascii(parts), algorithm="sha256").hexdigest()


def seconds_to_wait(shares: Mapping[str, float]) -> int:
    """Until each bucket has room for its share, which is a fraction of the whole bucket."""
    tallies = Tally.objects.filter(key__in=shares).values_list("key", "clear_at")
    ready_at = [clear_at - WINDOW * (1 - shares[key]) for key, clear_at in tallies]
    return max(0, math.ceil(max(ready_at, default=0) - time()))


@transaction.atomic
def charge(shares: Mapping[str, float]) -> None:
    now = time()
    for key in sorted(shares):  # in one order, or two processes could wait for each other
        seconds = WINDOW * shares[key]
        if not Tally.objects.filter(key=key).update(clear_at=Greatest(F("clear_at"), now) + seconds):
            Tally.objects.bulk_create([Tally(key, now)], ignore_conflicts=True)
            Tally.objects.filter(key=key).update(clear_at=F("clear_at") + seconds)
    cleared = Tally.objects.select_for_update(skip_locked=True).filter(clear_at__lt=now)
    Tally.objects.filter(key__in=list(cleared.values_list("key", flat=True)[:100])).delete()
