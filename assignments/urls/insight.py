from django.urls import path

from assignments.views import exports, insight

urlpatterns = [
    path("groups/assignments/<int:assignment_id>/insight/", insight.insight, name="insight"),
    path("groups/items/<int:item_id>/matches/", insight.insight_matches, name="insight_matches"),
    path(
        "groups/assignments/<int:assignment_id>/gradebook/export/<slug:kind>/",
        exports.export_gradebook,
        name="export_gradebook",
    ),
    path("groups/<int:group_id>/marks/export/<slug:kind>/", exports.export_mark_sheet, name="export_mark_sheet"),
]
