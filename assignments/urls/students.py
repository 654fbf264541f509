from django.urls import path

from assignments.views import roster, students

urlpatterns = [
    path("groups/<int:group_id>/add-students/", roster.import_roster, name="import_roster"),
    path("groups/<int:group_id>/codes/", students.activation_codes, name="activation_codes"),
    path("groups/students/<int:student_id>/", students.edit_student, name="edit_student"),
    path("groups/students/<int:student_id>/new-code/", students.new_code, name="new_activation_code"),
    path("groups/students/<int:student_id>/remove/", students.remove_student, name="remove_student"),
    path("groups/students/<int:student_id>/restore/", students.restore_student, name="restore_student"),
]
