"""Every module here holds the routes of one area."""

from pkgutil import iter_modules

from django.urls import include, path

urlpatterns = [path("", include(f"{__name__}.{module.name}")) for module in iter_modules(__path__)]
