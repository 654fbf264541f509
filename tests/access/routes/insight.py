from tests.access.visitors import THE_TEACHER, Route

ROUTES = {
    "insight": Route(THE_TEACHER, "assignment"),
    "insight_matches": Route(THE_TEACHER, "item"),
    "export_gradebook": Route(THE_TEACHER, lambda site: [site.assignment.pk, "xlsx"]),
    "export_mark_sheet": Route(THE_TEACHER, lambda site: [site.group.pk, "csv"]),
}
