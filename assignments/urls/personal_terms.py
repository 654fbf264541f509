from django.urls import path

from assignments.views import personal_terms

urlpatterns = [
    path("groups/assignments/<int:assignment_id>/terms/", personal_terms.exceptions, name="exceptions"),
    path(
        "groups/assignments/<int:assignment_id>/terms/<int:student_id>/",
        personal_terms.student_terms,
        name="student_terms",
    ),
    path("groups/work/<int:work_id>/another-variant/", personal_terms.replace_variant, name="replace_variant"),
]
