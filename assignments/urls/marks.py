from django.urls import path

from assignments.views import marks

urlpatterns = [
    path("groups/assignments/<int:assignment_id>/gradebook/", marks.gradebook, name="gradebook"),
    path("groups/work/<int:work_id>/", marks.student_work, name="student_work"),
]
