from django.urls import path

from authoring.views import editor

urlpatterns = [
    path("own-problems/new/", editor.new_problem, name="new_problem"),
    path("own-problems/<int:own_id>/", editor.edit_problem, name="edit_problem"),
    path("own-problems/<int:own_id>/delete/", editor.delete_problem, name="delete_problem"),
    path("own-problems/take-up/<int:item_id>/", editor.take_up_version, name="take_up_version"),
]
