from django.http import HttpRequest

from accounts.allowances import address_of


def lockout_address(request: HttpRequest) -> str:
    """For django-axes, whose column on PostgreSQL takes no network: an IPv6 one goes by its first address."""
    return address_of(request).partition("/")[0]
