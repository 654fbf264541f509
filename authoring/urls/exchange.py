from django.urls import path

from authoring.exchange import quiz_editor, views

urlpatterns = [
    path("quizzes/new/", quiz_editor.new_quiz, name="new_quiz"),
    path("quizzes/<int:own_id>/edit/", quiz_editor.edit_quiz, name="edit_quiz"),
    path("problem-files/import/", views.import_problems, name="import_problems"),
    path("problem-files/export/", views.export_problems, name="export_problems"),
    path("groups/assignments/<int:assignment_id>/moodle/", views.moodle_export, name="moodle_export"),
]
