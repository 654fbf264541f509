from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

from django import template
from django.utils import dateformat, formats

register = template.Library()

TONES = {"right": "good", "carried": "info", "more_digits": "warn", "unreadable": "warn", "wrong": "bad"}


@register.filter
def plain(value: Decimal | float) -> str:
    """Points or a percentage, with the reader's decimal mark and no trailing zeros."""
    return formats.number_format(Decimal(f"{value:.10g}").normalize())


@register.filter
def percent(share: float) -> str:
    return plain(share * 100)


@register.filter
def moment(time: datetime, zone: ZoneInfo) -> str:
    local = time.astimezone(zone)
    is_doubled = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()  # by a clock change
    return dateformat.format(local, "j E Y, H:i") + (f" UTC{local:%z}" if is_doubled else "")


@register.filter
def tone(verdict: str) -> str:
    """The colour class of a verdict's pill."""
    return TONES.get(verdict, "")
