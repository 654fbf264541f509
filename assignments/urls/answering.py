from django.urls import path

from assignments.views import answering

urlpatterns = [
    path("assignments/", answering.my_assignments, name="my_assignments"),
    path("assignments/problems/<int:item_id>/", answering.problem, name="problem"),
    path("assignments/problems/<int:item_id>/draft/", answering.save_draft, name="save_draft"),
    path("assignments/problems/<int:item_id>/start/", answering.start_clock, name="start_clock"),
]
