from django.urls import path

from assignments.views import groups

urlpatterns = [
    path("groups/", groups.groups, name="groups"),
    path("groups/<int:group_id>/", groups.group, name="group"),
    path("groups/<int:group_id>/edit/", groups.edit_group, name="edit_group"),
    path("groups/<int:group_id>/delete/", groups.delete_group, name="delete_group"),
]
