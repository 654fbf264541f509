from django.urls import path

from assignments.views import marks, tolerances

urlpatterns = [
    path("groups/assignments/<int:assignment_id>/gradebook/", marks.gradebook, name="gradebook"),
    path("groups/work/<int:work_id>/", marks.student_work, name="student_work"),
    path("groups/problems/<int:item_id>/tolerances/", tolerances.tolerances, name="tolerances"),
]
