from tests.access.visitors import BOTH, EVERYONE, POST, THE_TEACHER, Route

ROUTES = {
    "group_staff": Route(THE_TEACHER, "group", BOTH),
    "remove_staff": Route(THE_TEACHER, lambda site: [site["group"], site["assistant"]], POST),
    "invitation": Route(EVERYONE, "invitation", BOTH),
    "archive_group": Route(THE_TEACHER, "group", POST),
    "move_student": Route(THE_TEACHER, "student", BOTH),
    "copy_assignment": Route(THE_TEACHER, "assignment", BOTH),
    "guide": Route(EVERYONE),
}
