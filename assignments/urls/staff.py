from django.urls import path

from assignments.views import groups, staff, transfers

urlpatterns = [
    path("groups/<int:group_id>/teachers/", staff.group_staff, name="group_staff"),
    path("groups/<int:group_id>/teachers/<int:user_id>/remove/", staff.remove_staff, name="remove_staff"),
    path("invitation/<slug:token>/", staff.invitation, name="invitation"),
    path("groups/<int:group_id>/archive/", groups.archive_group, name="archive_group"),
    path("groups/students/<int:student_id>/move/", transfers.move_student, name="move_student"),
    path("groups/assignments/<int:assignment_id>/copy/", transfers.copy_assignment, name="copy_assignment"),
]
