from django.urls import path

from assignments.views import answering, bank, editing, groups, marks, preview, students

urlpatterns = [
    path("groups/", groups.groups, name="groups"),
    path("groups/<int:group_id>/", groups.group, name="group"),
    path("groups/<int:group_id>/edit/", groups.edit_group, name="edit_group"),
    path("groups/<int:group_id>/delete/", groups.delete_group, name="delete_group"),
    path("groups/<int:group_id>/add-students/", students.add_students, name="add_students"),
    path("groups/<int:group_id>/codes/", students.activation_codes, name="activation_codes"),
    path("groups/<int:group_id>/new-assignment/", editing.new_assignment, name="new_assignment"),
    path("groups/students/<int:student_id>/", students.edit_student, name="edit_student"),
    path("groups/students/<int:student_id>/new-code/", students.new_code, name="new_activation_code"),
    path("groups/students/<int:student_id>/remove/", students.remove_student, name="remove_student"),
    path("groups/students/<int:student_id>/restore/", students.restore_student, name="restore_student"),
    path("groups/assignments/<int:assignment_id>/", editing.assignment, name="assignment"),
    path("groups/assignments/<int:assignment_id>/edit/", editing.edit_assignment, name="edit_assignment"),
    path("groups/assignments/<int:assignment_id>/publish/", editing.publish, name="publish_assignment"),
    path("groups/assignments/<int:assignment_id>/withdraw/", editing.withdraw, name="withdraw_assignment"),
    path("groups/assignments/<int:assignment_id>/delete/", editing.delete_assignment, name="delete_assignment"),
    path("groups/assignments/<int:assignment_id>/gradebook/", marks.gradebook, name="gradebook"),
    path("groups/problems/<int:item_id>/tolerances/", editing.tolerances, name="tolerances"),
    path("groups/problems/<int:item_id>/preview/", preview.preview, name="preview"),
    path("groups/problems/<int:item_id>/preview/reading/", preview.reading, name="preview_reading"),
    path("groups/work/<int:work_id>/", marks.student_work, name="student_work"),
    path("problems/", bank.problem_sets, name="bank"),
    path("problems/<slug:problem_id>/", bank.bank_problem, name="bank_problem"),
    path("assignments/", answering.my_assignments, name="my_assignments"),
    path("assignments/problems/<int:item_id>/", answering.problem, name="problem"),
    path("assignments/problems/<int:item_id>/draft/", answering.save_draft, name="save_draft"),
]
