from django.urls import path

from practice import views

urlpatterns = [
    path("practice/", views.index, name="practice"),
    path("practice/<str:problem_id>/", views.problem, name="practice_problem"),
    path("practice/<str:problem_id>/reading/", views.reading, name="practice_reading"),
]
