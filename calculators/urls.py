from django.urls import path

from calculators.views import api, pages

urlpatterns = [
    path("calculators/", pages.catalogue, name="catalogue"),
    path("calculators/<slug:name>/", pages.calculator_page, name="calculator"),
    path("api/v1/calculators/<slug:name>/", api.calculate, name="calculator_api"),
]
